"""The learner's cells behave as in plain Python, and the lesson's as if the learner had written nothing."""

import nbformat
import pytest

from course_lib.exercises._calls import checked_exercises
from course_lib.learner._folder import exercise_cells
from tests.notebooks.kernel import ADDED, EXERCISE, LESSON, kernel

OPENING = "import numpy as np\nfrom functools import cache, partial\nfrom course_lib import check, figures"


@pytest.fixture(scope="module")
def kernels(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kernels")
    with kernel(folder) as jupyterlab, kernel(folder, sends_metadata=False) as nbclient:
        yield {"jupyterlab": jupyterlab, "nbclient": nbclient}


def afresh(session):
    session.lesson(OPENING)
    session.exercise("%reset -f\nfrom course_lib import check")
    session.lesson(f"%reset -f\n{OPENING}\nup, prices = 1.3, [80, 130]\nsame = prices")
    return session


@pytest.fixture(params=["jupyterlab", "nbclient"])
def session(request, kernels):
    return afresh(kernels[request.param])


@pytest.fixture
def jupyterlab(kernels):
    return afresh(kernels["jupyterlab"])


def test_an_exercise_continues_the_one_before(session):
    session.exercise("up = 1.2; prices.append(5); mine = [1]")
    assert session.lesson("up, prices, same is prices") == "(1.3, [80, 130], True)"
    assert session.exercise("mine.append(2); print(up, same, mine)") == "1.2 [80, 130, 5] [1, 2]"


@pytest.mark.parametrize("ending", ["pass", "1 / 0", "raise KeyboardInterrupt", "del up", "prices.append("])
def test_the_lesson_keeps_its_names_however_the_cell_ends(session, ending):
    session.exercise(f"up = 2; sum = open = 0; prices.clear()\n{ending}")
    assert session.lesson("up, prices, sum([1]), callable(open)") == "(1.3, [80, 130], 1, True)"


@pytest.mark.parametrize("setting", ["up = 1.3", "for up in [1.3]: pass", "up = up"])
def test_the_learner_sees_what_the_lesson_set_last_even_to_its_old_value(session, setting):
    session.exercise("up = 2")
    session.lesson("[up for up in range(3)]")
    assert session.exercise("print(up)") == "2"
    session.lesson(setting)
    assert session.exercise("print(up)") == "1.3"


def test_the_learner_sees_what_the_lesson_changed_in_place(session):
    session.lesson("def extend(): prices.append(7)\npayoffs = {'a': lambda: 1}")
    session.exercise("pass")
    session.lesson("extend(); payoffs['b'] = 2")
    assert session.exercise("print(prices, same is prices, *payoffs); prices = 'mine'") == "[80, 130, 7] True a b"
    session.lesson("extend()")
    assert session.exercise("print(prices)") == "mine"


def test_tables_arrays_objects_and_generators_are_safe(session):
    session.lesson("import pandas as pd\nclass Book: held = 1\nbook, grid = Book(), np.ones(2)")
    session.lesson("closes, rng = pd.Series([1.0, 2.0]), np.random.default_rng(1)")
    drawn = session.exercise("closes.iloc[0] = grid[0] = book.held = 9; print(rng.random())")
    assert session.lesson("print(closes.iloc[0], grid[0], book.held, rng.random())") == f"1.0 1.0 1 {drawn}"


def test_a_lessons_function_reads_the_names_of_whoever_calls_it(session):
    session.lesson("def scaled(by=2, *, plus=0): return by * up + plus\ntripled = partial(scaled, 3)")
    assert session.exercise("up = 5; print(scaled(), tripled())") == "10 15"
    assert session.lesson("scaled()") == "2.6"


def test_an_answer_with_the_name_of_a_lessons_function_leaves_it_alone(session):
    session.lesson("def my_model(steps): return 'lesson'")
    session.run("def my_model(steps): return 'mine'\ncheck('7.4', my_model)", EXERCISE)
    assert session.lesson("print(my_model(1))") == "lesson"
    assert session.exercise("print(my_model(1))") == "mine"


@pytest.mark.parametrize(
    "model", ["def model(): return up", "model = cache(lambda: up)", "class A:\n  def f(_): return up\nmodel = A().f"]
)
def test_a_lessons_cell_can_use_the_learners_function_which_reads_the_learners_names(session, model):
    session.exercise(f"up = 2\n{model}")
    assert session.lesson("model(), up") == "(2, 1.3)"
    session.exercise("def model(): return 'second draft'")
    assert session.lesson("print(model())") == "second draft"


def test_a_function_that_a_lessons_lab_kept_goes_on_reading_the_lessons_names(session):
    session.lesson("get_ipython().slider_moved = lambda: up")
    assert session.exercise("up = 2; print(get_ipython().slider_moved())") == "1.3"


def test_an_edit_to_a_lessons_cell_takes_effect(session):
    session.exercise("up = 2; mine = 7")
    session.lesson("up = 1.5; mine += 1")
    assert session.exercise("print(up, mine); mine = 0") == "1.5 8"
    assert session.lesson("up, mine") == "(1.5, 8)"


def test_a_cell_within_a_cell(session):
    session.exercise("%%capture\nup = 2")
    assert (session.lesson("up"), session.exercise("print(up)")) == ("1.3", "2")


@pytest.mark.parametrize(
    "code", ['up = 7  # see check("2.1", up)', "up = 7; 'check(2.1, up)'", "def check(x): pass\nup = 7; check(2.1)"]
)
def test_only_a_real_check_makes_an_exercise(session, code):
    session.lesson(code)
    assert session.lesson("up") == "7"


def test_a_check_of_ones_own_from_an_earlier_cell_makes_no_exercise(session):
    session.lesson("def check(x): pass")
    session.lesson("up = 7; check(2.1)")
    assert session.lesson("up") == "7"


@pytest.mark.parametrize("metadata", [ADDED, {"slideshow": {"slide_type": ""}, "tags": []}, EXERCISE])
def test_an_added_cell_and_an_exercise_without_its_check_are_the_learners(jupyterlab, metadata):
    assert jupyterlab.run("up = 2; prices.clear()", metadata) == ""
    assert jupyterlab.lesson("up, prices") == "(1.3, [80, 130])"
    assert jupyterlab.exercise("print(up, prices)") == "2 []"


def test_ipythons_conveniences_follow_the_learner(jupyterlab):
    jupyterlab.lesson("6 * 7")
    assert jupyterlab.added("def mine_alone(): pass\n_, In[-2]") == "(42, '6 * 7')"
    assert jupyterlab.added("import pickle; pickle.loads(pickle.dumps(mine_alone)) is mine_alone") == "True"
    assert jupyterlab.client.complete("mine_al", reply=True)["content"]["matches"] == ["mine_alone"]


@pytest.mark.parametrize(
    ("heading", "opening", "sends_metadata", "seen"),
    [
        ("### Exercise 2.2", "from course_lib import check", True, "1"),
        ("### Question 2", OPENING, True, "2"),
        (None, "from course_lib import check", False, "2"),
    ],
    ids=["a lesson", "another notebook with slides", "another notebook under nbclient"],
)
def test_only_a_lesson_is_kept_apart(tmp_path, heading, opening, sends_metadata, seen):
    path = tmp_path / "mine.ipynb"
    if heading:
        nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(heading)]), path)
    with kernel(tmp_path, sends_metadata, path) as session:
        session.lesson(f"{opening}\nup = 1")
        session.exercise("up = 2")
        assert session.lesson("up") == seen


@pytest.mark.parametrize(
    ("source", "found"),
    [
        ("check('2.1', x); check(2.2, y)", ["2.1", "2.2"]),
        ('print("#"); course_lib.check(  # at last\n    exercise = "12.10", answer=x)', ["12.10"]),
        ('%%time\nif x:\n        y = $\n    check("2.1", [x', ["2.1"]),
        ('x = 7  # see check("2.1", x)', []),
        ('"""\ncheck\n(\n2.1\ncheck("2.1", x)\n"""', []),
        ("homework.check(2.1); recheck(2.1); check(2.1e3)", []),
        ("def check(x): ...\ncheck(2.1)", []),
    ],
)
def test_which_calls_count(source, found):
    assert checked_exercises(source) == found


def test_progress_counts_an_added_cell_unless_check_is_the_learners_own():
    sources = [('check("2.1", x)', ADDED), ("def check(x): ...", ADDED), ("check(2.2)", ADDED), ("check(2.3)", LESSON)]
    cells = [{"cell_type": "code", "source": source, "metadata": metadata} for source, metadata in sources]
    assert exercise_cells(cells) == [("2.1", 0)]
