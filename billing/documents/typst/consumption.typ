#import "theme.typ": *
#import "charts.typ": daily, hourly, legend

#let consumption(section) = {
  opening(section)
  block(above: 0pt, below: 10pt, bold(size: 11pt, section.point))
  warning(section.note)
  let charts = section.charts
  if charts == none { return }
  panel(grid(columns: (1fr,) * section.facts.len(), ..section.facts.map(fact.with(size: 12pt))))
  block(above: 14pt, below: 12pt, heading(level: 2, charts.daily.title))
  daily(charts.daily, charts.legend.deviation)
  block(above: 10pt, heading(level: 2, charts.hourly.title))
  hourly(charts.hourly)
  block(above: 8pt, width: 100%, align(right, legend(charts.legend)))
}
