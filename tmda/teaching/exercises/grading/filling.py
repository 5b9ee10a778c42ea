"""Puts the marks into the platform's sheet. A mark that is in doubt is reported instead."""

from collections import defaultdict
from dataclasses import dataclass

from tmda.teaching.exercises.grading.course_sheet import CourseSheet, SheetRow
from tmda.teaching.exercises.grading.grade import Grade
from tmda.teaching.exercises.grading.notes import commonest_set
from tmda.wording import counted, listed, quoted


@dataclass(frozen=True)
class FilledSheet:
    sheet: CourseSheet
    marks: dict[SheetRow, str]
    # A message for each file whose mark is not in the sheet.
    left_out: list[str]

    def csv(self) -> bytes:
        return self.sheet.filled(self.marks)

    @property
    def report(self) -> str:
        sheet = self.sheet
        said = [
            f"Filled in {counted(len(self.marks), 'mark')} under {quoted(sheet.column)} in "
            f"{sheet.platform}'s sheet, out of {sheet.maximum}."
        ]
        if unmarked := [row.student.name for row in sheet.rows if row not in self.marks]:
            said.append(f"Left as they were: {listed(unmarked)}.")
        changed = [row for row, mark in self.marks.items() if row.mark.text not in ("", mark)]
        if changed:
            earlier = [f"{row.student.name}: {row.mark.text}" for row in changed]
            said.append(f"These earlier marks are replaced: {listed(earlier)}.")
        return " ".join(said)


def fill_in(sheet: CourseSheet, grades: list[Grade]) -> FilledSheet:
    row_of = {row.student: row for row in sheet.rows}
    usual = commonest_set(grades)
    reasons: dict[Grade, str] = {}
    claims: dict[SheetRow, list[Grade]] = defaultdict(list)
    for grade in grades:
        if not grade.in_sheet.students:
            reasons[grade] = grade.why_unmatched(grade.in_sheet, "in the sheet")
        elif usual and grade.attempt.exercises != usual:
            reasons[grade] = "It answers another set than most files do."
        else:
            for student in grade.in_sheet.students:
                claims[row_of[student]].append(grade)

    marks = {}
    for row, claimants in claims.items():
        name = quoted(row.student.name)
        if row.is_exempt:
            reasons |= dict.fromkeys(claimants, f"The sheet has {row.mark.text} for {name}.")
        elif len({grade.share for grade in claimants}) > 1:
            reasons |= dict.fromkeys(claimants, f"Another file for {name} has a different mark.")
        else:
            marks[row] = sheet.mark_text(claimants[0].share)
    left_out = [
        f"{grade.file}: {reasons[grade]} Its mark would be {sheet.mark_text(grade.share)}."
        for grade in grades
        if grade in reasons
    ]
    return FilledSheet(sheet, marks, left_out)
