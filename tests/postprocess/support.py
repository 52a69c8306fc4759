from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = ROOT / "postprocess"
AWKWARD_NAME = r'=../</script><img src=x onerror="document.title=1"> $\frac{{$ & ν'


def view_of(result, study, output=None, **at):
    from graze_report.view import View
    return View(result, result.studies[study], at, output)


def sheets_of(result, study, output=None, **at):
    from graze_report.figures import study_sheets
    return {sheet.name: sheet for sheet in study_sheets(view_of(result, study, output, **at))}


def marked(panel, kind):
    """The places of a panel's marks of one kind, from left to right."""
    return sorted(tuple(point) for marks in panel.marks if marks.kind == kind
                  for point in marks.points)
