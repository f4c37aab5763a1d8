#import "theme.typ": *

#let terms(section) = {
  opening(section)
  block(above: 0pt, below: 0pt, bold(size: 11pt, section.point))
  heading(level: 2, section.heading)
  let stated = section.terms
  panel(grid(columns: (1fr,) * 3, column-gutter: 12pt, row-gutter: 11pt, ..stated.facts.map(fact.with(size: 9.5pt))))
  if stated.tiers == () { return }
  let tiers((name, steps)) = (small(name), text(8pt, steps.join(h(9pt))))
  grid(columns: (auto, 1fr, auto, 1fr), column-gutter: 9pt, row-gutter: 7pt, ..stated.tiers.map(tiers).flatten())
  small(stated.note)
}
