"""Show where a learner is in the course, as text or as a table."""

from pathlib import Path

from ..exercises import marked_since_start
from ._display import in_notebook, show
from ._lessons import lesson_paths
from ._tally import Tally, at_hand, last_worked_on, read_tally


def progress(lesson: int | None = None) -> None:
    """Show which exercises are right, tried or untouched, in every lesson of the current folder or in one."""
    lessons = lesson_paths()
    chosen = [path for path in lessons if lesson is None or lesson == int(path.name[:2])]
    if not chosen:
        last = int(lessons[-1].name[:2])
        raise ValueError(f"there is no lesson {lesson!r}. Give a whole number from 0 to {last}, or nothing for all.")
    tallies = [read_tally(path, Path.cwd()) for path in chosen]
    for tally in tallies:
        tally.states |= {name: found for name, found in marked_since_start.items() if name in tally.states}
    if not in_notebook():
        print(as_text(tallies))
    elif lesson is None:
        show(_as_table(tallies))
    else:
        show(tallies[0].paragraph())


def as_text(tallies: list[Tally]) -> str:
    lines, width = [], max(len(tally.title) for tally in tallies)
    for tally in tallies:
        left = [f"{state}: {', '.join(names)}" for state in ("tried", "untouched") if (names := tally.having(state))]
        detail = "; ".join(filter(None, [*left, tally.trouble]))
        detail = f"{tally.score}  {detail}" if tally.in_folder else "not in this folder"
        lines.append(f"Lesson {tally.number:<2}  {tally.title:<{width}}  {detail}".rstrip())
    if following := _next_exercise(tallies):
        return "\n".join([*lines, f"Next: exercise {following[1]}, in {following[0].name}"])
    return "\n".join([*lines, _all_done(tallies)])


def _as_table(tallies: list[Tally]) -> str:
    rows = ["| lesson | so far | exercises |", "|:--|:--|:--|"]
    for tally in tallies:
        if not tally.in_folder:
            rows.append(f"| {tally.number}. {tally.title} | not in this folder | |")
            continue
        score, marks = (tally.score, tally.marks()) if tally.having("right", "tried") else ("not started", "")
        detail = "; ".join(filter(None, [marks, tally.trouble])) or "all untouched"
        rows.append(f"| {tally.link(f'{tally.number}. {tally.title}')} | {score} | {detail} |")
    if following := _next_exercise(tallies):
        tally, name = following
        return "\n".join([*rows, "", f"**Next:** {tally.link(f'exercise {name}', name)}."])
    return "\n".join([*rows, "", f"**{_all_done(tallies)}**"])


def _all_done(tallies: list[Tally]) -> str:
    return "Every exercise is right." if at_hand(tallies) == tallies else "Every exercise in this folder is right."


def _next_exercise(tallies: list[Tally]) -> tuple[Tally, str] | None:
    """Go on from the lesson last answered in, and come back to what was skipped at the end."""
    tallies = at_hand(tallies)
    begun = [tally for tally in tallies if tally.having("right", "tried")]
    start = tallies.index(last_worked_on(begun)) if begun else 0
    onwards = tallies[start:] + tallies[:start]
    return next(((tally, name) for tally in onwards for name in tally.having("tried", "untouched")), None)
