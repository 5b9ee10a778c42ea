"""Puts the marks into the platform's sheet. A mark that is in doubt is reported instead."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction

from tmda.teaching.exercises.grading.course_sheet import CourseSheet, SheetRow
from tmda.teaching.exercises.grading.grade import Grade
from tmda.teaching.exercises.grading.notes import NO_USUAL_SET, commonest_set
from tmda.teaching.exercises.grading.platforms import CANVAS
from tmda.wording import counted, listed, quoted

_MOODLE_SKIPS_STALE_MARKS = (
    "Upload this sheet to Moodle before the feedback sheets, and tick “Allow updating records that "
    "have been modified more recently in Moodle than in the spreadsheet”. Without that, Moodle "
    "skips every student who got feedback since you downloaded the sheet. A Moodle that is not in "
    "English may also skip every student who had a mark or feedback before."
)
_CANVAS_HIDES_GRADES = (
    "Every row has N/A, which Canvas writes while the grades of an anonymous assignment are not "
    "posted. Post the assignment's grades or turn anonymous grading off, and export again."
)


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
        if unmarked := [sheet.name_of(row) for row in sheet.rows if row not in self.marks]:
            said.append(f"Left as they were: {listed(unmarked)}.")
        changed = [row for row, mark in self.marks.items() if row.mark.text not in ("", mark)]
        if changed:
            earlier = [f"{sheet.name_of(row)}: {row.mark.text}" for row in changed]
            said.append(f"These earlier marks are replaced: {listed(earlier)}.")
        return " ".join(said)

    @property
    def advice(self) -> list[str]:
        """What the teacher must know, or the platform will not take these marks."""
        sheet = self.sheet
        if sheet.platform == CANVAS:
            is_hidden = {row.mark.text.upper() for row in sheet.rows} == {"N/A"}
            return [_CANVAS_HIDES_GRADES] if is_hidden else []
        zeros = [
            quoted(sheet.name_of(row))
            for row, mark in self.marks.items()
            if mark == sheet.mark_text(Fraction()) != row.mark.text
        ]
        if not zeros:
            return [_MOODLE_SKIPS_STALE_MARKS]
        return [
            _MOODLE_SKIPS_STALE_MARKS,
            "The newest Moodle drops a mark of 0 from this sheet. After the upload, check these "
            f"students, and enter their 0 by hand if it is missing: {', '.join(zeros)}.",
        ]


def fill_in(sheet: CourseSheet, grades: list[Grade]) -> FilledSheet:
    row_of = {row.student: row for row in sheet.rows}
    usual = commonest_set(grades)
    reasons: dict[Grade, str] = {}
    claims: dict[SheetRow, list[Grade]] = defaultdict(list)
    for grade in grades:
        if not grade.in_sheet.students:
            reasons[grade] = grade.why_unmatched(grade.in_sheet, "in the sheet")
        elif usual is None:
            reasons[grade] = f"{NO_USUAL_SET} Grade the files of each set by themselves."
        elif grade.attempt.exercises != usual:
            reasons[grade] = "It answers another set than most files do."
        else:
            for student in grade.in_sheet.students:
                claims[row_of[student]].append(grade)

    marks = {}
    for row, claimants in claims.items():
        name = quoted(sheet.name_of(row))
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
