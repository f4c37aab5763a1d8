#import "theme.typ": *

#let bands(section) = block(breakable: false, above: 20pt, {
  heading(level: 2, section.title)
  listing((auto, ..(1fr,) * 4), section.head, (section.rows, section.total.map(bold)), padding: 4pt)
  warning(section.note)
})
