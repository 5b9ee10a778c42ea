"""Exercises that are generated from a seed and judged by the textbook algorithms.

An answer file names its questions by seed alone, so a seed must give the same question in every
release. Wording and drawing are free to change. Dice rolls, shapes, the conditions that a kind
searches for and the keys of options are not, nor is the list of questions that a teacher's graph
has. The tests in tests/teaching/exercises/ pin them.
"""
