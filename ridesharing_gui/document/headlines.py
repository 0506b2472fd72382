"""Words the band above the maps, so that it always says which two things are compared."""

from solver.analysis import describe_edits_since, verdict

from .what_if import shows_what_if
from .workspace import Workspace

NO_MARGINS = "There are no margins, as those take several searches of the plans together."


def headline(workspace: Workspace) -> str:
    """Say what the comparison found, or else what to do next in a what-if."""
    if comparison := workspace.comparison:
        settings = workspace.document.settings
        sentence = comparison.sentence(workspace.unit, settings.currency, settings.co2_kg_per_km)
        return f"{comparison.unfinished} {sentence}".strip()
    if name := workspace.edited_option:
        return f"Editing “{name}”. Change the map, then keep the option again."
    if workspace.options:
        return "A new option: edit the map, then Solve to try it, or keep it as an option."
    return "What if: edit the map, then Solve to compare before with after."


def note(workspace: Workspace) -> str:
    """Say what sets the two plans apart, or what a what-if has edited since they were solved."""
    comparison = workspace.comparison
    if comparison is None or (shows_what_if(workspace) and workspace.is_stale(comparison.after)):
        return _edits_so_far(workspace)
    notes = [comparison.note(workspace.unit)]
    if workspace.objectives and workspace.what_if_has_edits:
        notes.append("Both plans include the what-if's edits. Solve shows what those change.")
    elif not any(notes):
        proofs = (verdict(each.scenario, each.plan) for each in comparison.results)
        named = zip(comparison.names, proofs, strict=True)
        notes += [f"{name}: {proof}." for name, proof in named if proof]
    if not comparison.has_margins:
        notes.append(NO_MARGINS)
    return " ".join(filter(None, notes))


def _edits_so_far(workspace: Workspace) -> str:
    baseline, document = workspace.baseline, workspace.document
    if not baseline:
        return ""
    words = describe_edits_since(
        baseline.scenario, document.settings, document.items, workspace.unit
    )
    if workspace.options and not (workspace.what_if_has_edits or workspace.comparison):
        return "The map is the base, with no edits yet. To edit the base itself, end the what-if."
    edits = f"Edits since the baseline: {words or 'none yet'}."
    return f"The figures above are for earlier edits. {edits}" if workspace.comparison else edits
