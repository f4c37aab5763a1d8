#import "theme.typ": *
#import "parties.typ": parties, payment

// A correction has two more rows, for its old and new figures.
// A last column of no width ties a line's rows together, and the last line to the totals, so no page parts them.
#let line-cells(line, tied: 0) = {
  let tie = table.cell(rowspan: 1 + line.steps.len() + tied, breakable: false, inset: 0pt, stroke: none, none)
  let item = {
    bold(line.name)
    if line.period != "" { " " + h(3pt) + box(small(line.period)) }
    if line.note != "" { linebreak() + small(line.note) }
  }
  if line.steps == () { return (item, line.vat, ..line.figures, tie) }
  let step((name, figures), closing) = (name, ..figures).map(cell => table.cell(
    inset: (top: 0pt),
    stroke: (top: none, bottom: closing),
    small(cell),
  ))
  (
    table.cell(rowspan: 3, item),
    ..(line.vat, ..line.figures).map(table.cell.with(stroke: (bottom: none))),
    tie,
    ..step(line.steps.first(), none),
    ..step(line.steps.last(), hairline),
  )
}

#let document(section) = {
  opening(section)
  parties(section.parties)
  panel(below: 14pt, grid(
    columns: (1fr, ..(auto,) * (section.facts.len() - 1)),
    column-gutter: 24pt,
    ..section.facts.map(fact),
  ))
  let totals = grid(
    columns: (1fr, 78mm),
    column-gutter: 18pt,
    align: left,
    pad(top: 5pt, payment(section.payment, size: 8.5pt)), sums(section.sums, section.total),
  )
  listing((1fr, auto, auto, auto, auto, 0pt), (..section.head, ""), (
    ..section.lines.enumerate(start: 1).map(((number, line)) => line-cells(line, tied: int(number == section.lines.len()))),
    table.cell(colspan: 5, inset: (x: 0pt, top: 8pt, bottom: 0pt), stroke: (bottom: none), totals),
  ))
  for note in section.legal { panel(inset: 8pt, text(8.5pt, note)) }
}
