"""The three decisions that make a graph out of a table.

`ends` finds the two columns of nodes, `roles` says what is minimised, and `directions` says which
way each row goes. Each decision has one of three grounds:

- Stated by an option or by the format. It is used.
- Recognised: several columns together give a tool away. It is used, with a note.
- Assumed from one name, or from no sign at all. It is used and shown as an `Assumption`, unless
  the data speaks against it. Then the user is asked, with an `AmbiguityError`.
"""
