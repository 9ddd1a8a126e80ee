"""How a system's figures were found."""

from relstats.messages import msg
from relstats.report.document import Block, Paragraph, Section
from relstats.report.documents.common import notes_blocks
from relstats.system.result import SystemResult


def method_section(result: SystemResult) -> Section:
    return Section(msg("Method"), [*method_blocks(result), *notes_blocks(result.notes)])


def method_blocks(result: SystemResult) -> list[Block]:
    solution, texts = result.solution, []
    if solution.method == "exact":
        texts.append(
            msg(
                "The components are taken to fail independently. The structure was split into "
                "independent modules, each solved exactly by a formula or a binary decision "
                "diagram. Nothing was cut off or approximated."
            )
        )
        if solution.mttf is not None:
            texts.append(
                msg(
                    "The mean time to failure is the area under the reliability curve, found "
                    "numerically."
                )
            )
    elif solution.method == "simulation":
        texts.append(msg("The figures come from simulated histories of the system."))
    else:
        texts.append(msg("The figures come from the system's state graph."))
        if result.weak_links is not None:
            texts.append(
                msg(
                    "Where a figure follows from the structure and the independent components "
                    "alone, it was found exactly, by a binary decision diagram."
                )
            )
    if solution.state_count:
        texts.append(msg("Number of states: {number}.", number=solution.state_count))
    if solution.error:
        texts.append(
            msg("The solver's own estimate of its relative error: {error:2}.", error=solution.error)
        )
    if result.model.files:
        texts.append(msg("Files read: {names}.", names=[file.name for file in result.model.files]))
    return [Paragraph(text) for text in texts]
