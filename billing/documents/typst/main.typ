// Every PDF is a list of sections, each laid out by the template that it names. All wording comes with the data.
#import "theme.typ": *
#import "bands.typ": bands
#import "consumption.typ": consumption
#import "document.typ": document as invoice-or-credit-note
#import "front.typ": front
#import "history.typ": history
#import "quantities.typ": quantities
#import "scores.typ": scores
#import "terms.typ": terms

#let templates = (
  bands: bands,
  consumption: consumption,
  document: invoice-or-credit-note,
  front: front,
  history: history,
  quantities: quantities,
  scores: scores,
  terms: terms,
)

#let render(data) = {
  set document(title: data.title, author: data.author)
  set text(font: "Source Sans Pro", size: 9.5pt, fill: colours.ink, lang: data.language, number-width: "tabular")
  set par(leading: 5.5pt, spacing: 9pt)
  set page(
    paper: "a4",
    margin: (x: 18mm, top: 18mm, bottom: 20mm),
    header: context {
      // A page that continues a document says which.
      let begun = query(heading.where(level: 1)).filter(title => title.location().page() <= here().page())
      if begun != () and begun.last().location().page() < here().page() { bold(begun.last().body) }
    },
    footer: small(grid(
      columns: (1fr, auto),
      column-gutter: 24pt,
      data.title + " · " + data.author, context counter(page).display("1 / 1", both: true),
    )),
    foreground: if data.watermark != "" {
      rotate(-35deg, bold(size: 130pt, fill: colours.deviation.transparentize(86%), upper(data.watermark)))
    },
  )
  show heading.where(level: 1): set text(size: 20pt, weight: "semibold")
  show heading.where(level: 2): set text(size: 11pt, weight: "semibold", fill: colours.accent)
  show heading.where(level: 2): set block(above: 22pt, below: 9pt)
  // A very long word breaks rather than run into the next column.
  show regex("\\S{32,}"): word => word.text.clusters().map(box).join()

  for section in data.sections { templates.at(section.template)(section) }
}
