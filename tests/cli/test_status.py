"""The times that a status line gives."""

from mesoscale.cli.status import duration, time_left


def test_durations():
    assert list(map(duration, [2.2, 99, 100, 3599, 7500])) == [
        *("2 s", "99 s", "2 min", "1 h 0 min", "2 h 5 min")
    ]


def test_the_time_left_is_rounded_and_never_nought():
    assert list(map(time_left, [None, 0.3, 44])) == ["", ", about 10 s left", ", about 40 s left"]
