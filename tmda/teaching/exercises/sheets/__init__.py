"""Questions as HTML: the worksheet, the homework file and the feedback sheet."""
