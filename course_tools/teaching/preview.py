"""`lattice-course questions`: list the bank, or show one question with its answers."""

from course_lib.questions import bank, find


def listing() -> str:
    width = max(len(template.name) for template in bank())
    return "\n".join(f"{each.name:{width}}  lesson {each.lesson:<2}  {each.title}" for each in bank())


def preview(name: str, seed: int) -> str:
    template = find(name)
    question = template.pose(seed)
    statement = question.statement
    slips = [
        f"{letter}{slip.answer if ask.options else f'{slip.answer:z.{ask.decimals}f}'}: {slip.reply}"
        for letter, ask, rule in zip(statement.letters, statement.asks, question.parts.values(), strict=True)
        for slip in rule.slips
    ]
    tree = [f"[A {statement.tree.steps}-step tree to fill in]"] if statement.tree else []
    sections = {
        f"{template.title} ({template.name}, seed {seed})": [statement.text, *tree, *statement.prompts],
        "Working": question.solution,
        "Slips": slips or ["None."],
    }
    return "\n\n".join("\n  ".join([heading, *lines]) for heading, lines in sections.items())
