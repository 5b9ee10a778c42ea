"""What a visitor does in the graph editor."""

COUNTEREXAMPLE = [
    ["s", "v", "1", "1"],
    ["s", "t", "1", "10"],
    ["s", "w", "2", "2"],
    ["v", "t", "2", "4"],
    ["w", "t", "1", "2"],
    ["v", "w", "2", "0"],
]
COUNTEREXAMPLE_FRONT = ["(1, 10)", "(3, 4)", "(4, 3)"]

_PASTE = """(target, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  target.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
}"""
_ROWS = "rows => rows.map(row => [...row.querySelectorAll('input')].map(input => input.value))"


class Editor:
    def __init__(self, page, path="/build"):
        self.page = page
        self.canvas = page.locator(".ed-canvas")
        self.message = page.get_by_test_id("editor-message")
        self.front = page.get_by_test_id("live-front")
        self.costs = self.front.locator("li b")
        if path:
            page.goto(path)
        self.wait()

    def wait(self):
        self.page.locator("[data-table=arcs]", has_text="Arcs").wait_for()

    def reload(self):
        self.page.reload()
        self.wait()

    def press(self, name):
        # Finding a button by its role takes many seconds beside a table of a thousand rows.
        self.page.locator(
            f'button:visible:text-is("{name}"), button:visible:has(:text-is("{name}"))'
        ).click()

    def field(self, label):
        return self.page.locator(f'[aria-label="{label}"]')

    def enter(self, label, text):
        self.field(label).fill(text)
        self.field(label).press("Enter")

    def paste(self, text, label="New arc: from"):
        self.field(label).evaluate(_PASTE, text)

    def paste_rows(self, rows):
        self.paste("".join("\t".join(row) + "\r\n" for row in rows))

    def rows(self):
        return self.page.locator("table[aria-label=Arcs] tbody tr").evaluate_all(_ROWS)

    def spot(self, x, y):
        box = self.canvas.bounding_box()
        return box["x"] + x, box["y"] + y

    def node(self, name):
        box = self.page.locator(f'.gr-node[data-name="{name}"] .gr-disc').bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=3)
        self.page.mouse.up()
