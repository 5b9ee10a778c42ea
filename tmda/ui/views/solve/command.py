"""A search as a command to paste into a terminal, on any system."""

from tmda.errors import for_command_line
from tmda.formats.common.options import join_names, split_names
from tmda.host.shell_quoting import SHELLS, command_line
from tmda.ui.views.solve.query import Query


def commands(query: Query) -> dict[str, str]:
    """The text for each shell. They are all the same, unless a name has a mark such as $ or %."""
    lines = [line for line in (query.chosen.made_by, _words(query)) if line]
    return {shell: "\n".join(command_line(line, shell) for line in lines) for shell in SHELLS}


def _words(query: Query) -> list[str]:
    chosen, graph = query.chosen, query.chosen.graph
    files = [f"./{name}" if name.startswith(("-", "~")) else name for name in chosen.files]
    words = ["tmda", "solve", *files, *_words_for_ends(query)]
    options = dict(chosen.read_options)
    if query.objectives != graph.objectives:
        options |= _options_for_costs(query)
    options |= {
        "epsilon": query.epsilon,
        "time_limit": query.seconds and f"{query.seconds:g}",
        "memory_limit": query.megabytes,
    }
    for name, value in (("algorithm", query.algorithm), ("queue", query.queue)):
        options[name] = value != "auto" and value
    for option, value in options.items():
        flag = for_command_line(f"`{option}=`")
        for item in filter(None, value if isinstance(value, list) else [value]):
            words += [flag] if item is True else [flag, str(item)]
    return words + [word for name, text in query.budgets for word in ("--budget", f"{name}={text}")]


def _words_for_ends(query: Query) -> list[str]:
    itinerary, words = query.itinerary, []
    # The command for a generated graph reads a file that has no coordinates.
    places = {} if query.chosen.made_by else query.places
    stages = {"source": itinerary.sources, "stop": itinerary.stops, "target": itinerary.targets}
    for role, nodes in stages.items():
        for node in nodes:
            place = places.get((role, node))
            if role == "stop":
                flag = "--via"
            elif len(nodes) > 1:
                flag = f"--any-{role}"
            else:
                flag = f"--{role}-near" if place else f"-{role[0]}"
            words += [flag, place or query.graph.name(node)]
    return [*words, "--all", "--costs-only"] if query.open_end else words


def _options_for_costs(query: Query) -> dict[str, str | bool]:
    """The reading options that leave only the query's costs, in its order."""
    options, every = query.chosen.read_options, query.chosen.graph.objectives
    changes: dict[str, str | bool] = {"costs": join_names(query.objectives)}
    # --costs cannot leave out a cost that was added, or that was given its role by hand.
    if any(options.get(name) for name in ("roles", "add_hops", "add_costs")):
        unused = [f"{name}=unused" for name in every if name not in query.objectives]
        changes["roles"] = join_names([*split_names(options.get("roles", "")), *unused])
    # A cost that is left out may be what showed that 1.234 is over a thousand.
    offers = (offer for note in query.chosen.graph.notes for offer in note.offers)
    if other_mark := next((offer.value for offer in offers if offer.option == "decimal"), None):
        changes["decimal"] = "point" if other_mark == "comma" else "comma"
    return changes
