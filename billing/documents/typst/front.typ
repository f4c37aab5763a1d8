#import "theme.typ": *
#import "parties.typ": parties, payment

#let front(section) = {
  opening(section)
  parties(section.parties)
  panel(fill: colours.accent-soft, inset: 18pt, grid(
    columns: (1fr, 1fr),
    column-gutter: 24pt,
    align: bottom,
    text(fill: colours.accent, fact(section.amount, size: 28pt)), fact(section.due, size: 17pt),
  ))
  payment(section.payment)

  heading(level: 2, section.items.title)
  sums(section.items.rows, section.items.total)

  let documents = section.documents
  heading(level: 2, documents.title)
  listing((auto, 1fr, auto, auto), documents.head, documents.rows, texts: 3)
  small(documents.note)
}
