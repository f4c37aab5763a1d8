#import "theme.typ": *

#let score-cells(row) = (
  bold(row.span) + " " + h(3pt) + small(row.period),
  ..row.measures,
  ..if row.earned == none { (table.cell(colspan: 4, text(fill: colours.muted, row.status)),) } else { row.earned },
)

#let scores(section) = block(breakable: false, above: 20pt, {
  heading(level: 2, section.title)
  listing((1fr, ..(auto,) * 6), section.head, section.rows.map(score-cells), padding: 4pt)
  small(section.note)
  warning(section.warning)
})
