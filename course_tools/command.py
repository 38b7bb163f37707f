"""The `lattice-course` command: its arguments, and its messages."""

import argparse
import errno
import importlib.util
import io
import os
import sys
from collections.abc import Callable
from pathlib import Path

from course_lib._version import __version__
from course_lib.learner._folder import editions
from course_lib.learner._lessons import lesson_paths
from course_lib.learner._progress import as_text
from course_lib.learner._tally import read_tally
from course_tools.folders.copying import copy_lessons
from course_tools.folders.in_place import update_in_place
from course_tools.folders.release import Release, as_ranges, extended, number_of, read_release
from course_tools.folders.starting import check_served, read_arguments, serve

DEFAULT_FOLDER = "my-course"


def main(arguments: list[str] | None = None) -> int:
    """Run the command and return its exit status."""
    _show_every_letter()
    arguments = sys.argv[1:] if arguments is None else arguments
    # argparse cannot sort JupyterLab's options: it would take the 8890 of `--port 8890` for DIR.
    starting = arguments[:1] == ["start"] and not {"-h", "--help"} & set(arguments)
    parser = _parser()
    options = parser.parse_args(arguments[:1] if starting else arguments)
    try:
        if starting:
            launch = read_arguments(arguments[1:])
            named = ["start", "--", *launch.folders, str(launch.root or DEFAULT_FOLDER)][:3]
            options = parser.parse_args(named, argparse.Namespace(launch=launch))
        options.run(options)
    except ValueError as error:
        print(f"lattice-course: {error}", file=sys.stderr)
        return 1
    except OSError as error:
        if error.errno in (errno.EPIPE, errno.EINVAL) and not error.filename:  # EINVAL is Windows's broken pipe
            # The reader, such as `head`, has had enough. Python would complain as it flushed the rest on exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        place = error.filename or getattr(options, "folder", "the output")
        print(
            f"lattice-course: cannot use {place}: {error.strerror or error}. "
            "Name a folder that you can write to, on a disk with room.",
            file=sys.stderr,
        )
        return 1
    except KeyboardInterrupt:
        print("lattice-course: interrupted. Run the same command again to finish.", file=sys.stderr)
        return 130
    return 0


def _show_every_letter() -> None:
    """Windows gives a pipe or a file a code page that lacks Δ. A terminal keeps its encoding, which may lack it too."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace", line_buffering=True)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="lattice-course", description="A Jupyter course on pricing options with trees."
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    parser.set_defaults(run=lambda _: parser.print_help())
    commands = parser.add_subparsers(dest="command", title="commands")

    def command(name: str, run: Callable[[argparse.Namespace], None], summary: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary)
        added.set_defaults(run=run)
        return added

    start = command("start", _start, "copy the lessons to DIR, then open JupyterLab at the lesson that you saved last")
    start.usage = "%(prog)s [-h] [DIR] [JupyterLab options]"
    start.epilog = "Options go to JupyterLab, for example --no-browser or --port 8890."
    start.add_argument(
        "folder", metavar="DIR", type=_folder, nargs="?", default=DEFAULT_FOLDER, help="default: %(default)s"
    )

    progress = command("progress", _progress, "show which exercises in DIR are right, tried or untouched")
    progress.add_argument(
        "folder", metavar="DIR", type=_folder, nargs="?", help=f"default: here if it has lessons, else {DEFAULT_FOLDER}"
    )

    copy = command("copy", _copy_chosen, "put the lessons in DIR, never overwriting a learner's work")
    copy.epilog = "A lesson that has changed goes beside yours as NAME_updated.ipynb, with your answers in it."
    copy.add_argument("folder", metavar="DIR", type=_folder, help="your own folder of lessons")
    weekly = copy.add_argument_group("for a class", "DIR remembers its lessons and solutions. LIST is 3, 0-2,5 or all.")
    weekly.add_argument("--lessons", metavar="LIST", help="release these lessons, and hold back the rest")
    weekly.add_argument("--no-solutions", action="store_true", help="hold back the solutions")
    weekly.add_argument("--solutions", metavar="LIST", help="release these lessons' solutions, and hold back the rest")
    weekly.add_argument("--in-place", action="store_true", help="DIR is a teacher's git repository: update its files")

    export = command("export", _export, "write the course to DIR as a site that reads offline")
    export.add_argument("folder", metavar="DIR", type=_folder, help="a new folder, or an earlier export")
    export.add_argument("--no-solutions", action="store_true", help="leave the solutions out of every file")

    questions = command("questions", _questions, "list the bank of questions, or show one with its working and slips")
    questions.add_argument("name", metavar="NAME", nargs="?", help="a name in the bank, or mine.py:name")
    questions.add_argument("--seed", type=int, metavar="N", help="which numbers to show; default: 0")

    assign = command(
        "assign", _assign, "write a homework notebook that gives each student their own numbers, and its key"
    )
    assign.epilog = "Run it again for a late joiner: nobody's numbers change."
    assign.add_argument("sheet", metavar="SHEET", type=_folder, help="a .toml file that names the questions")
    assign.add_argument("roster", metavar="ROSTER", type=_folder, help="the class list, as CSV or .xlsx")
    assign.add_argument("folder", metavar="DIR", type=_folder, help="a folder for this homework alone")
    assign.add_argument("--column", metavar="NAME", help="the heading or letter of the roster's column of ids")
    assign.add_argument("--amend", action="store_true", help="accept edits to points, words, answers or slips")

    mark = command("mark", _mark, "mark homework without running it, and write marks, feedback and a report")
    mark.epilog = "They go to DIR/private. Points that you put in corrections.csv there are applied every time."
    mark.add_argument("folder", metavar="DIR", type=_folder, help="the folder that assign made")
    mark.add_argument("submissions", metavar="SUBMISSIONS", type=_folder, help="a folder, or a VLE's zip")

    gradebook = command("gradebook", _gradebook, "copy the VLE's grade file, with the totals from mark filled in")
    gradebook.add_argument("folder", metavar="DIR", type=_folder, help="the folder that you have marked")
    gradebook.add_argument("download", metavar="DOWNLOAD", type=_folder, help="the grade file, as the VLE gave it")
    gradebook.add_argument("upload", metavar="UPLOAD", type=_folder, help="a new file, to upload to the VLE")
    gradebook.add_argument("--column", metavar="NAME", help="the name or letter of the column that takes the grades")

    quiz = command("quiz", _variants, "write a Moodle question bank, with a category of variants for each question")
    paper = command("paper", _variants, "write printable A4 papers, each with its own numbers and mark scheme")
    for each, name, where, count in ((quiz, "FILE.xml", "a new file", 20), (paper, "DIR", "a new folder", 1)):
        each.add_argument("sheet", metavar="SHEET", type=_folder, help="a .toml file that names the questions")
        each.add_argument("folder", metavar=name, type=_folder, help=where)
        each.add_argument("--variants", type=int, default=count, metavar="N", help="default: %(default)s")
        each.add_argument("--seed", type=int, metavar="N", help="repeat an earlier run's numbers; default: new ones")
    return parser


def _folder(text: str) -> Path:
    if not text:
        raise argparse.ArgumentTypeError("the name is empty; write . for the current folder")
    # Windows shells leave ~ to us. Path.expanduser would raise on a name such as ~draft.
    return Path(os.path.expanduser(text))  # noqa: PTH111


def _copy_chosen(options: argparse.Namespace) -> None:
    folder, course = options.folder, lesson_paths()
    release = extended(course, folder, options.lessons, options.solutions, hold=options.no_solutions)
    if options.in_place:
        print(*update_in_place(course, folder, release) or ["No lesson has changed."], sep="\n")
    else:
        _copy(folder, release)
    if options.in_place or release != Release():
        numbers = [number_of(lesson) for lesson in release.among(course)]
        solved = [number for number in numbers if release.has_solutions(number)]
        print(f"Lessons released: {as_ranges(numbers)}. With solutions: {as_ranges(solved)}.")
        if options.no_solutions and solved and not options.solutions:
            print("Files already there keep their solutions. For a copy with none, name a new folder.")


def _copy(folder: Path, release: Release) -> None:
    if release.in_place:
        raise ValueError(
            f"{folder} is a class's repository. Its teacher adds --in-place. "
            "A student opens the teacher's link again, or names another folder."
        )
    report = copy_lessons(lesson_paths(), folder, release)
    print(f"Lessons in {folder.resolve()}: {len(report.copied)} copied, {len(report.kept)} left as they are.")
    for theirs, new in report.placed_beside.items():
        print(f"The course's {theirs.name} has changed. Yours is untouched; the new one is {new.name}.")
        if said := str(report.carried[new]):
            print(f"  {said}")


def _start(options: argparse.Namespace) -> None:
    folder, launch = options.folder, options.launch
    check_served(folder, launch)
    if (release := read_release(folder)).in_place:
        print(f"{folder.resolve()} is your class's copy. New lessons come from your teacher, so none are copied.")
    else:
        _copy(folder, release)
    serve(folder, launch)


def _progress(options: argparse.Namespace) -> None:
    def has_lessons(place: Path) -> bool:
        return place.is_dir() and any(editions(lesson, place) for lesson in lesson_paths())

    folder = options.folder or (Path() if has_lessons(Path()) else Path(DEFAULT_FOLDER))
    if not has_lessons(folder):
        raise ValueError(
            f"there are no lessons in {folder.resolve()}. Name the folder that holds yours, "
            "or begin with `lattice-course start`."
        )
    print(as_text([read_tally(lesson, folder) for lesson in lesson_paths()]))


def _export(options: argparse.Namespace) -> None:
    missing = [name for name in ("sphinx", "myst_nb", "furo") if importlib.util.find_spec(name) is None]
    if missing:
        raise ValueError(
            f"export needs the `site` extra ({', '.join(missing)} not found). In a clone, run "
            "`python run.py export DIR`; elsewhere, `python -m pip install sphinx myst-nb furo`."
        )
    from course_tools.site import export_site

    export_site(lesson_paths(), options.folder, solutions=not options.no_solutions)
    print(f"Done. Open {(options.folder / 'index.html').resolve()} in a browser.")


def _questions(options: argparse.Namespace) -> None:
    from course_tools.teaching.preview import listing, preview

    name, seed = options.name, options.seed
    if name is None and seed is not None:
        raise ValueError("--seed needs a question, as in `lattice-course questions two_step_put --seed 1`.")
    print(listing() if name is None else preview(name, seed or 0))


def _assign(options: argparse.Namespace) -> None:
    from course_tools.teaching.assigning import assign

    print(*assign(options.sheet, options.roster, options.folder, column=options.column, amend=options.amend), sep="\n")


def _mark(options: argparse.Namespace) -> None:
    from course_tools.teaching.marking import mark

    print(*mark(options.folder, options.submissions), sep="\n")


def _gradebook(options: argparse.Namespace) -> None:
    from course_tools.teaching.gradebook import gradebook

    print(*gradebook(options.folder, options.download, options.upload, options.column), sep="\n")


def _variants(options: argparse.Namespace) -> None:
    from course_tools.teaching.paper import paper
    from course_tools.teaching.quiz import quiz

    write = quiz if options.command == "quiz" else paper
    print(*write(options.sheet, options.folder, options.variants, options.seed), sep="\n")
