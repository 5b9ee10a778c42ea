"""Reading vectors however they are typed."""

import pytest

from tmda.teaching.exercises.vectors import (
    UnreadableError,
    read_vector,
    read_vectors,
)


@pytest.mark.parametrize(
    "text",
    [
        *("(3, 5)", "3 5", "3,5", " [3;5] ", "3/5", "<3|5>", "⟨3, 5⟩", "{3 5}", "3\t5", "(3,5"),
        *(
            "3.0, 5.00",
            "(3,0; 5,0)",
            "03, 5.",
            "3 and 5",
            "（３，５）",
            "3\u00a05",
            "'3','5'",
            "$(3,5)$",
        ),
        *("π(s) = (3, 5)", "pi(v)=3,5", "c1=3 c2=5", "c₁: 3, c₂: 5", "βₜ = (3 5)", "beta_t=[3,5]"),
    ],
)
def test_a_vector_counts_however_it_is_typed(text):
    assert read_vector(text, 2) == (3, 5)


@pytest.mark.parametrize(
    "text",
    [
        *("(1,10) (3,4)", "(3,4),(1,10)", "{(1, 10), (3, 4)}", "[[1,10],[3,4]]", "1,10; 3,4"),
        *("1 10\n3 4", "1 10 3 4", "1,10 3,4", "1;10 3;4", "1/10, 3/4", "(1,10)(3,4)(1,10)"),
        *("(1,10) and (3,4).", "front = (1;10) (3;4)", "(1,10) 3,4", "1 10, 3 4\r\n"),
    ],
)
def test_a_front_counts_however_it_is_typed(text):
    assert read_vectors(text, 2) == {(1, 10), (3, 4)}


def test_decimal_commas_are_read_where_costs_have_decimal_places():
    assert read_vector("1,5; 3", 2, decimals=True) == (1.5, 3)
    assert read_vectors("(1,5; 3,5) (2; 0,25)", 2, decimals=True) == {(1.5, 3.5), (2, 0.25)}
    assert read_vectors("(1,5; 3,5)", 2) == {(1, 5), (3, 5)}


@pytest.mark.parametrize(
    "text",
    [
        "",
        " ",
        "3",
        "3.5",
        "3 5 7",
        "three five",
        "3, x",
        "3-5",
        "1e3 5",
        "(1,2,3)(4)",
        "1,2,3; 4",
        "9" * 5000,
    ],
)
def test_what_cannot_be_read_is_neither_right_nor_wrong(text):
    for read in (read_vector, read_vectors):
        with pytest.raises(UnreadableError, match="Type a vector like"):
            read(text, 2)
