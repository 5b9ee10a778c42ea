"""A lesson's Markdown as HTML, in which paths, costs and steps answer to the pointer."""

import json
import re
import textwrap
from collections.abc import Callable
from html import escape

from markdown_it import MarkdownIt
from markdown_it.token import Token

from tmda.teaching.lessons import LESSONS, part_link
from tmda.web.lesson.pointers import AT_NODE, PATH, VECTOR, Pointers

# Gives the host's address for a link of the app, or None if the host has no such page.
Address = Callable[[str], str | None]

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_LIVE_WORDS = re.compile(rf"{PATH}|{VECTOR}|{AT_NODE}|\b(?:[Ss]tep|[Ll]esson) \d+")
# The paper's N with the subscript "max", which Unicode lacks in most fonts.
_LONGEST_LIST = "N_max"


class Markup:
    """Writes the texts of one part. `steps` gathers the steps of the player that they name."""

    def __init__(self, address: Address) -> None:
        self.address = address
        self.steps: set[int] = set()

    def html(self, text: str, pointers: Pointers, *, in_button: bool = False) -> str:
        """A button's text is one line, and has no tab stops of its own."""
        # The stars of γ*, A* and BOA* are no emphasis.
        source = re.sub(r"(γ|OA|\bA)\*", r"\1\\*", textwrap.dedent(text).strip())
        blocks = _MARKDOWN.parseInline(source) if in_button else _MARKDOWN.parse(source)
        for block in blocks:
            tokens = block.children = _on_one_line(block.children or [])
            paragraph, before = "".join(token.content for token in tokens), ""
            for token in tokens:
                plain = token.content
                if token.type == "text":
                    token.type = "html_inline"
                    token.content = self._enliven(plain, before, paragraph, pointers, in_button)
                elif token.type == "link_open":
                    # In a new tab, so that the reader keeps their place in the lesson.
                    href = self.address(str(token.attrs["href"]))
                    token.attrs = {"href": href, "target": "_blank"} if href else {}
                before += plain
        return _MARKDOWN.renderer.render(blocks, _MARKDOWN.options, {}).strip()

    def _enliven(
        self, text: str, before: str, paragraph: str, pointers: Pointers, in_button: bool
    ) -> str:
        pieces, end = [], 0
        for match in _LIVE_WORDS.finditer(text):
            pieces.append(_unbroken(text[end : match.start()]))
            word, end = match[0], match.end()
            kind, _, number = word.lower().partition(" ")
            if kind == "step":
                self.steps.add(int(number))
                pieces.append(f'<a href="#" data-step="{number}">{word}</a>')
            elif kind == "lesson":
                pieces.append(self._lesson_link(list(LESSONS)[int(number) - 1], word))
            elif lit := pointers.find(word, before + text[: match.start()], paragraph):
                stop = "" if in_button else ' tabindex="0"'
                pieces.append(f'<span{stop} data-lit="{escape(json.dumps(lit))}">{word}</span>')
            else:
                pieces.append(f'<span class="ls-unbroken">{word}</span>')
        return "".join([*pieces, _unbroken(text[end:])])

    def _lesson_link(self, name: str, words: str) -> str:
        href = self.address(part_link(name))
        return f'<a href="{escape(href)}" data-lesson="{name}">{words}</a>' if href else words


def _on_one_line(tokens: list[Token]) -> list[Token]:
    """Joins the lines of the source, so that a cost or "step 12" is found across a line break."""
    joined: list[Token] = []
    for token in tokens:
        if token.type == "softbreak":
            token.type, token.content = "text", " "
        if joined and joined[-1].type == token.type == "text":
            joined[-1].content += token.content
        else:
            joined.append(token)
    return joined


def _unbroken(text: str) -> str:
    """Escaped, and with no line break inside a formula, a length or a name such as T-MDA."""
    joined = re.sub(r"(?<=\d) (?=m\b)| (?=[=≥≤+] )|(?<= [=≥≤+]) ", "\u00a0", escape(text, False))
    names = re.sub(r"\b(s-t|B?T-[MB]DA)", r'<span class="ls-unbroken">\1</span>', joined)
    return names.replace(_LONGEST_LIST, "N<sub>max</sub>")
