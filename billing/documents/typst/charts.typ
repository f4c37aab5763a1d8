#import "theme.typ": *

#let axis-width = 15mm
#let plot-width = 159mm
#let tick = text.with(size: 7pt, fill: colours.muted)

#let legend(names) = {
  let swatch(fill) = box(width: 9pt, height: 6pt, fill: fill)
  let marks = (
    consumption: swatch(colours.consumption),
    plan: box(baseline: -2.5pt, line(length: 11pt, stroke: (thickness: 1pt, paint: colours.plan, dash: (3pt, 1pt)))),
    tolerance: swatch(colours.tolerance),
    deviation: swatch(colours.deviation),
    gap: swatch(colours.warning-soft),
  )
  names.pairs().filter(((_, name)) => name != "").map(((key, name)) => marks.at(key) + h(4pt) + small(name)).join(h(12pt))
}

#let daily(chart, deviating-name) = {
  let height = 27mm
  let step = plot-width / chart.days.len()
  let bar = calc.min(step * 0.62, 8mm)
  let plot = box(width: plot-width, height: height, {
    for (place-up, label) in chart.ticks.enumerate() {
      let y = height * (1 - place-up / (chart.ticks.len() - 1))
      place(dy: y, line(length: 100%, stroke: if place-up == 0 { rule } else { hairline }))
      place(dx: -axis-width, dy: y - 2.3pt, box(width: axis-width - 4pt, align(right, tick(label))))
    }
    for (index, day) in chart.days.enumerate() {
      let x = step * index + (step - bar) / 2
      let (share, fill) = if day.energy == none { (1, colours.warning-soft) } else { (day.energy, colours.consumption) }
      place(bottom, dx: x, rect(width: bar, height: height * share, fill: fill))
      // A white edge keeps the plan's mark visible over a bar.
      place(dx: x - 1.5pt, dy: height * (1 - day.plan) - 1pt, rect(
        width: bar + 3pt,
        height: 2pt,
        fill: colours.plan,
        stroke: 0.5pt + white,
      ))
    }
  })
  let under(cells) = grid(columns: (step,) * cells.len(), align: center, ..cells)
  let count(day) = if day.deviating == 0 { tick("·") } else { bold(7pt, fill: colours.deviation, str(day.deviating)) }
  grid(
    columns: (axis-width, plot-width),
    row-gutter: 4pt,
    align: horizon,
    none, plot,
    none, under(chart.days.map(day => tick(fill: if day.weekend { colours.muted } else { colours.ink }, day.label))),
    par(leading: 2pt, tick(fill: colours.deviation, deviating-name)), under(chart.days.map(count)),
  )
}

#let strip(week, (width, height), alt) = {
  let path(data, style) = "<path d='" + data + "' " + style + "/>"
  let area(data, colour) = path(data, "fill='" + colour.to-hex() + "'")
  let trace(data, colour, style) = path(data, "fill='none' stroke='" + colour.to-hex() + "' " + style)
  let shapes = (
    area(week.gap, colours.warning-soft),
    area(week.tolerance, colours.tolerance),
    area(week.deviation, colours.deviation),
    trace(week.plan, colours.plan, "stroke-width='1.6' stroke-dasharray='6 4'"),
    trace(week.consumption, colours.consumption, "stroke-width='2.4'"),
  )
  let svg = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 " + str(width) + " " + str(height) + "'>"
  image(bytes(svg + shapes.join() + "</svg>"), format: "svg", width: plot-width, alt: alt)
}

#let hourly(chart) = {
  let day-width = plot-width / chart.weekdays.len()
  let (width, height) = chart.size
  let strip-height = plot-width * height / width
  let row(week) = (
    box(width: 100%, height: strip-height, inset: (right: 4pt), {
      place(left + horizon, bold(8pt, week.label))
      place(right + top, tick(size: 6pt, chart.top))
      place(right + bottom, tick(size: 6pt, "0"))
    }),
    box(stroke: (bottom: rule, top: hairline), {
      for day in range(chart.weekdays.len() + 1) {
        place(dx: day-width * day, line(angle: 90deg, length: strip-height, stroke: hairline))
      }
      strip(week, chart.size, chart.title + " " + week.label)
    }),
  )
  grid(
    columns: (axis-width, plot-width),
    row-gutter: 5pt,
    none, grid(columns: (day-width,) * chart.weekdays.len(), align: center, ..chart.weekdays.map(tick)),
    ..chart.weeks.map(row).flatten(),
  )
}
