#import "theme.typ": *

#let score-cells(row) = (
  bold(row.span) + " " + h(3pt) + small(row.period),
  ..row.measures,
  ..if row.earned == none { (table.cell(colspan: 3, text(fill: colours.muted, row.status)),) } else { row.earned },
)

#let scores(section) = block(breakable: false, above: 16pt, {
  heading(level: 2, section.title)
  listing((1fr, ..(auto,) * 5), section.head, section.rows.map(score-cells), padding: 4pt)
  small(section.note)
})
