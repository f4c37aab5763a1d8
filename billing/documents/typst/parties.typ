#import "theme.typ": *

#let company(party) = {
  small(party.role)
  linebreak()
  bold(size: 11pt, party.name)
  for line in party.lines { linebreak() + line }
}

#let parties(both) = block(below: 18pt, grid(
  columns: (1fr, 1fr),
  column-gutter: 24pt,
  company(both.supplier), company(both.member),
))

#let payment(how, size: 9.5pt) = if how != none {
  block(breakable: false, above: 20pt, {
    heading(level: 2, how.title)
    set text(size)
    how.text
    grid(
      columns: (auto, 1fr),
      column-gutter: 12pt,
      row-gutter: 7pt,
      ..how.facts.map(((name, value)) => (text(fill: colours.muted, name), bold(value))).flatten(),
    )
  })
}
