// The light colours of static/css/tokens.css, and the pieces that every section is built from.
#let colours = (
  sunken: rgb("#eef1ee"),
  line: rgb("#dde2de"),
  line-strong: rgb("#7f8c87"),
  ink: rgb("#16211e"),
  muted: rgb("#55645f"),
  accent: rgb("#0b6b5a"),
  accent-soft: rgb("#e0f1ec"),
  warning: rgb("#805000"),
  warning-soft: rgb("#fcf2dc"),
  plan: rgb("#0b6b5a"),
  tolerance: rgb("#0b6b5a26"),
  consumption: rgb("#2c5aa0"),
  deviation: rgb("#c8401e"),
)
#let hairline = 0.5pt + colours.line
#let rule = 0.6pt + colours.line-strong

#let bold = text.with(weight: "semibold")
#let small = text.with(size: 8pt, fill: colours.muted)
#let panel = block.with(width: 100%, inset: 11pt, radius: 5pt, fill: colours.sunken, breakable: false)
#let warning(note) = if note != "" { panel(fill: colours.warning-soft, inset: 8pt, text(fill: colours.warning, note)) }

#let opening(section) = {
  pagebreak(weak: true)
  block(below: 14pt, stroke: (bottom: 1.2pt + colours.accent), inset: (bottom: 9pt), grid(
    columns: (1fr, auto),
    align: bottom,
    heading(section.title), text(12pt, fill: colours.muted, section.subtitle),
  ))
}

#let fact((name, value), size: 10pt) = stack(spacing: 0.3 * size + 3pt, small(name), bold(size: size, value))

// Text in the first `texts` columns, figures in the rest. The head repeats on every page.
#let listing(columns, head, cells, texts: 1, padding: 5.5pt, ..options) = table(
  columns: columns,
  align: (x, _) => if x < texts { left } else { right },
  inset: (x, _) => (left: if x == 0 { 0pt } else { 12pt }, right: 0pt, y: padding),
  stroke: (_, y) => (bottom: if y == 0 { rule } else { hairline }, top: if y == 1 { rule }),
  ..options,
  table.header(..head.map(small)),
  ..cells.flatten(),
)

#let sums(rows, total) = table(
  columns: (1fr, auto),
  align: (left, right),
  inset: (x: 0pt, y: 5pt),
  stroke: none,
  ..rows.flatten(),
  table.hline(stroke: rule),
  ..total.map(cell => pad(top: 2pt, bold(size: 11.5pt, cell))),
)
