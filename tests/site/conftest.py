"""Small lessons with everything awkward in them, the sites built from them and from the course, and a browser."""

import base64
import contextlib
import io
from pathlib import Path

import nbformat
import pytest
from matplotlib.figure import Figure
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from playwright.sync_api import expect, sync_playwright

from course_lib import replicate
from course_lib.questions import Choice, Number, Question, Slip, Template, Written
from course_tools.site import export_site, frames, pages

AWKWARD_MARKDOWN = r"""# A sample lesson

The weight $\boldsymbol{q}$ is in [the next lesson](01_next.ipynb#Where-it-leads), and `$HOME` is code.
$$
\begin{aligned}
V &= q V_u
+ (1-q) V_d \\
  &= \begin{cases} 1 & S > K \\ 0 & S \le K \end{cases}
\end{aligned} \tag{1}
$$
follows at once.

> $$
> a_1 + a_2 + a_3 + a_4 + a_5 + a_6 + a_7 + a_8 + a_9 + a_{10} + a_{11} + a_{12} + a_{13} + a_{14}
> - b
> $$

| error | size |
|---|---|
| $|V - C|$ | small |

<details><summary>Why $d < u$</summary>

Because $u/d > 1$.

</details>
"""

SOLUTION = """<details><summary>Solution</summary>

The quokka holds $2^{10}$ shares.

```python
answer = 31337
```

</details>
"""


FILLER = "\n\n".join(["Nothing happens in this paragraph, $x^2$."] * 40)
TO_SEARCH = f"""# The next lesson

## Where it leads

To the option price $V$, which is 13.2 or 3.25.

{FILLER}

### Exercise 3.2: a long way down

{FILLER}

Itô would hedge it. A <b>bold</b> claim: `<img src=x>`.

{FILLER}
"""

# The picture is one flat colour: as red as `level` says, and blue if `tint` is ticked.
LABS = """
from course_lib.labs import Lab, Menu, Slider, Tick

def frame(ax):
    ax.set(xlim=(0, 1), ylim=(0, 1))

def draw(ax, level=0, tint=False, kind=1):
    ax.fill([0, 1, 1, 0], [0, 0, 1, 1], color=(level, 0, float(tint)))
    if level == 1:
        raise ValueError("Too <hot> & bright")
    return {"Twice <i>": f"{2 * level * kind:.2f}"}

controls = {
    "kind": Menu("Kind", 1, {"plain": 1, "tenfold": 10}),
    "level": Slider("Level", 0.25, 0, 1, 0.01, ".0%"),
    "tint": Tick("Tint"),
}
presets = {"Nearly all": {"level": 0.93}, 'Blue & "<b>"': {"tint": True, "kind": 10}}
paint = Lab(title="Paint <u>", alt="A flat colour.", controls=controls, presets=presets, frame=frame, draw=draw)
bare = Lab(title="No slider", alt="Black or blue.", controls={"tint": Tick("Tint")}, presets={"Blue": {"tint": True}},
           frame=frame, draw=draw)
"""


def doubling(draw):
    """Double <it>."""
    number = draw.between(11, 99)
    return Question(
        text=rf"A share costs ${number}, or \(S_0\). </script><!-- <script>",
        parts={
            "Twice that": Number(right=2 * number, decimals=1, tolerance=0.2, slips=[Slip(number / 2, "<Halved>.")]),
            "And one more": Number(right=2 * number + 1, decimals=1, follows="a + 1"),
            "Which is larger": Choice(right="the second", slips=[Slip("the first", "Look again.")]),
            "Why": Written(scheme="One mark for a numbat."),
        },
        working=[r"A bilby doubles \(S_0\)."],
        tree=replicate(lambda stock: stock, spot=number, up=2, down=0.5, growth=1, steps=1),
        given=["stock"],
    )


def halving(draw):
    return Question(text="Halve 3.", parts={"The half": Number(right=1.5, decimals=1)}, working=["Divide."])


@pytest.fixture(scope="session")
def sample_questions():
    """A context in which the fourth sample lesson has two questions for practice, and the others none."""

    @contextlib.contextmanager
    def in_place_of_the_bank():
        templates = [Template(function.__name__, function) for function in (doubling, halving)]
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(pages, "questions_on", lambda lesson: templates if lesson == 3 else [])
            yield

    return in_place_of_the_bank


def exercise_cells(name, source):
    cell = new_code_cell(f'{source}\ncheck("{name}", answer)', metadata={"tags": ["exercise"]})
    return [new_markdown_cell(f"## Exercise {name}: try it"), cell]


def on_slide(kind, cell):
    cell.metadata["slideshow"] = {"slide_type": kind}
    return cell


def lab_cell(source):
    still = new_output("execute_result", {"text/plain": "Lab: as stored"}, execution_count=1)
    return new_code_cell(source, outputs=[still], execution_count=1)


def picture(colour, alt):
    file = io.BytesIO()
    Figure(figsize=(9, 2), facecolor=colour).savefig(file, format="png")
    data = {"image/png": base64.b64encode(file.getvalue()).decode("ascii"), "text/plain": "a picture"}
    return new_output("display_data", data, metadata={"image/png": {"alt": alt, "width": 900}})


@pytest.fixture(scope="session")
def sample_lessons(tmp_path_factory):
    pictures = [picture("teal", 'A "call" with S < K'), picture("orange", "A put")]
    first = [
        new_markdown_cell(AWKWARD_MARKDOWN),
        new_code_cell("draw()", outputs=pictures, execution_count=1),
        new_code_cell("answer = ...", metadata={"tags": ["exercise"]}),
        new_markdown_cell(
            "<details><summary>Hint</summary>\n\nAsk a wombat.\n\n</details>", metadata={"tags": ["hint"]}
        ),
        new_markdown_cell(SOLUTION, metadata={"tags": ["solution"]}),
    ]
    third = [
        on_slide("slide", new_markdown_cell("# Two labs")),
        on_slide("skip", new_code_cell(LABS)),
        on_slide("fragment", new_markdown_cell('A dingo<span class="if-solutions"> and a koala</span>.')),
        on_slide("slide", lab_cell("paint")),
        lab_cell("bare"),
        on_slide("slide", new_markdown_cell("## Too long\n\n" + "\n\n".join(["A line, $x^2$."] * 20))),
    ]
    fourth = [
        new_markdown_cell("# Exercises"),
        *exercise_cells("2.1", "table = [4711]\nanswer = [..., ..., ...]  # Δ, B, price"),
        *exercise_cells("2.2", "answer = ..."),
        *exercise_cells("2.3", "def answer():\n    return ..."),
        *exercise_cells("2.4", "answer = ..."),
    ]
    folder = tmp_path_factory.mktemp("lessons")
    metadata = {"language_info": {"name": "python"}}
    lessons = {"00_sample.ipynb": first, "01_next.ipynb": [new_markdown_cell(TO_SEARCH)], "02_labs.ipynb": third}
    for name, cells in (lessons | {"03_answers.ipynb": fourth}).items():
        nbformat.write(new_notebook(cells=cells, metadata=metadata), folder / name)
    return sorted(folder.iterdir())


@pytest.fixture(scope="session")
def course_lessons():
    lessons = sorted((Path(__file__).resolve().parents[2] / "notebooks").glob("[0-9]*.ipynb"))
    assert lessons
    return lessons


@pytest.fixture(scope="session")
def sample_site(sample_lessons, sample_questions, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sample") / "Zoë's site"
    with sample_questions():
        export_site(sample_lessons, folder, solutions=True)
    return folder


@pytest.fixture(scope="session")
def course_site(course_lessons, tmp_path_factory):
    """The course, with each slider stopping only where a preset puts it. .ci/run exports every frame."""
    folder = tmp_path_factory.mktemp("course") / "Zoë's site"
    with pytest.MonkeyPatch.context() as patch, contextlib.redirect_stderr(io.StringIO()) as warnings:
        patch.setattr(frames, "_stops", lambda slider: [])
        export_site(course_lessons, folder, solutions=True)
    assert warnings.getvalue() == ""
    return folder


@pytest.fixture(scope="module")
def phone(chromium_path):
    expect.set_options(timeout=60_000)  # on a busy machine a page can take longer than the usual 5 seconds
    with sync_playwright() as playwright:
        yield playwright.chromium.launch_persistent_context(
            "", executable_path=chromium_path, viewport={"width": 360, "height": 740}, has_touch=True, offline=True
        )


@pytest.fixture
def page(phone):
    """A phone with no network. It fails its test on any outside request, missing file or script error."""
    page, faults = phone.new_page(), []
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url))
    page.on("requestfailed", lambda request: "ABORTED" in request.failure or faults.append(request.url))
    page.on("pageerror", lambda error: faults.append(error.message))
    yield page
    page.close()
    assert faults == []
