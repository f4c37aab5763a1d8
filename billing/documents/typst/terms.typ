#import "theme.typ": *

#let terms(section) = {
  opening(section)
  block(above: 0pt, below: 0pt, bold(size: 11pt, section.point))
  heading(level: 2, section.heading)
  let stated = section.terms
  panel(grid(columns: (1fr,) * 3, column-gutter: 12pt, row-gutter: 11pt, ..stated.facts.map(fact.with(size: 9.5pt))))
  if stated.tiers == () { return }
  let tiers((name, steps)) = stack(spacing: 4pt, small(name), text(8.5pt, steps.map(box).join(h(12pt))))
  grid(columns: (1fr, 1fr), column-gutter: 12pt, row-gutter: 8pt, ..stated.tiers.map(tiers))
  small(stated.note)
}
