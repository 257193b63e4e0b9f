"""``perceptual`` against Tables 7 and 8 of the IS31FL3218's datasheet."""

import pytest

from adafruit_is31fl32xx.gamma import perceptual

# fmt: off
TABLE_7 = [
    0, 1, 2, 4, 6, 10, 13, 18, 22, 28, 33, 39, 46, 53, 61, 69,
    78, 86, 96, 106, 116, 126, 138, 149, 161, 173, 186, 199, 212, 226, 240, 255,
]
TABLE_8 = [
    0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20, 22,
    24, 26, 29, 32, 35, 38, 41, 44, 47, 50, 53, 57, 61, 65, 69, 73,
    77, 81, 85, 89, 94, 99, 104, 109, 114, 119, 124, 129, 134, 140, 146, 152,
    158, 164, 170, 176, 182, 188, 195, 202, 209, 216, 223, 230, 237, 244, 251, 255,
]
# fmt: on


def test_32_steps_are_table_7():
    assert list(perceptual(32)) == TABLE_7


def test_64_steps_are_near_table_8_which_is_made_of_straight_pieces():
    assert list(perceptual(64)) == pytest.approx(TABLE_8, abs=3)


@pytest.mark.parametrize("top", [1, 255, 4095, 65535])
@pytest.mark.parametrize("steps", [2, 3, 256, 1000])
def test_it_rises_from_the_only_dark_step_to_full_scale(steps, top):
    table = list(perceptual(steps, top, 2.8))
    assert table == sorted(table)
    assert (len(table), table.count(0), table[-1]) == (steps, 1, top)


@pytest.mark.parametrize(
    ("arguments", "error", "name"),
    [
        ((1,), ValueError, "steps"),
        ((32.0,), TypeError, "steps"),
        ((32, 0), ValueError, "max_value"),
        ((32, 65536), ValueError, "max_value"),
        ((32, 255, 0), ValueError, "gamma"),
    ],
)
def test_a_bad_argument_is_named(arguments, error, name):
    with pytest.raises(error, match=name):
        perceptual(*arguments)
