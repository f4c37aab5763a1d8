#import "theme.typ": *

#let shade(band, count) = colours.consumption.lighten(band * 96% / count)

#let history(section) = block(breakable: false, above: 14pt, {
  heading(level: 2, section.title)
  let bar(month) = stack(
    dir: btt,
    ..month.heights.enumerate().map(((band, height)) => rect(width: 8mm, height: 20mm * height, fill: shade(band, month.heights.len()))),
  )
  let row((place, name)) = {
    let is-total = place == section.names.len() - 1
    let cell = if is-total { bold.with(size: 8pt) } else { text.with(size: 8pt) }
    let swatch = if not is-total { box(width: 6pt, height: 6pt, fill: shade(place, section.names.len() - 1)) + h(3pt) }
    (swatch + cell(name), ..section.months.map(month => cell(month.figures.at(place))))
  }
  table(
    columns: (15mm, ..(1fr,) * section.months.len()),
    align: (x, _) => bottom + if x == 0 { left } else { right },
    inset: (_, y) => (x: 0pt, y: if y == 0 { 0pt } else { 3pt }),
    stroke: (_, y) => (bottom: if y == 0 { rule } else { hairline }),
    none, ..section.months.map(bar),
    none, ..section.months.map(month => small(month.label)),
    ..section.names.enumerate().map(row).flatten(),
  )
  small(section.note)
})
