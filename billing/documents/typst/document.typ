#import "theme.typ": *
#import "parties.typ": parties, payment

// A correction has two more rows, for its old and new figures. Its item spans them, so no page parts them.
#let line-cells(line) = {
  let item = {
    bold(line.name) + " " + h(3pt) + box(small(line.period))
    if line.note != "" { linebreak() + small(line.note) }
  }
  if line.steps == () { return (item, line.vat, ..line.figures).map(table.cell.with(breakable: false)) }
  let step((name, figures), closing) = (name, ..figures).map(cell => table.cell(
    inset: (top: 0pt),
    stroke: (top: none, bottom: closing),
    small(cell),
  ))
  (
    table.cell(rowspan: 3, breakable: false, item),
    ..(line.vat, ..line.figures).map(table.cell.with(stroke: (bottom: none))),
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
  listing((1fr, auto, auto, auto, auto), section.head, section.lines.map(line-cells))
  block(breakable: false, above: 8pt, pad(left: 50%, sums(section.sums, section.total)))
  for note in section.legal { panel(inset: 8pt, text(8.5pt, note)) }
  payment(section.payment)
}
