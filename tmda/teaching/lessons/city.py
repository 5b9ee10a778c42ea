"""What aiming at the target is worth, on the streets of Helsinki."""

from tmda import samples
from tmda.teaching.lessons.lesson import Choice, Feedback, Lesson, Part, Replaying


def _helsinki() -> Part:
    return Part(
        title="Why all this matters",
        text="""
        These are the streets of central Helsinki. A cyclist wants a route that is short, and that
        avoids main roads and cobbles. That makes three objectives, and thousands of nodes.

        Two searches look for the same front. Both use π to prune, with the same three tests.
        **T-MDA** takes paths from its queue in order of c̄, and **MDA** in order of c.

        There are too many steps to read, so this is a **replay**. A node lights up when a path to
        it is extracted, and its shade shows how many paths it has had. The plot of the front shows
        two of the three costs, so a point that looks dominated is better in the third.
        """,
        action="Watch the replay. Compare how much of the city each search lights up, and when its "
        "front gets its first point. Then pick a point of the front to see that route.",
        figure=Replaying(samples.HELSINKI, ("t-mda", "mda")),
        question=Choice(
            "Why does T-MDA extract far fewer paths?",
            {
                "It settles for fewer points of the front": Feedback(
                    False, "Play both searches to the end, and compare the sizes of their fronts."
                ),
                "It reaches t early, and its front then prunes": Feedback(
                    True,
                    "In order of c, MDA spreads out from s in all directions, and has no front to "
                    "prune with until it gets to t. In order of c̄, T-MDA has points on its front "
                    "almost at once. That is what the T for “targeted” buys.",
                ),
                "It keeps only one permanent path per node": Feedback(
                    False,
                    "Look at the shades on its map: many nodes have had several paths. Then watch "
                    "the two fronts near the start of the replay.",
                ),
            },
        ),
    )


LESSON = Lesson(
    "A city",
    "A real search, on the streets of Helsinki",
    (_helsinki,),
    {
        "Practise everything": "exercises?difficulty=medium",
        "Race them on a larger graph": "compare?experiment=t-mda-mda",
    },
)
