import pytest

from tests.teaching.week import Week


@pytest.fixture
def week(tmp_path, capsys):
    """Two questions, worth 1 and 2 points, assigned to three students."""
    week = Week(tmp_path)
    assert week.assign() == 0
    capsys.readouterr()
    return week
