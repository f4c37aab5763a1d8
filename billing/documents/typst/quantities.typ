#import "theme.typ": *

#let quantities(section) = block(breakable: false, above: 20pt, {
  heading(level: 2, section.title)
  listing((auto, ..(1fr,) * (section.head.len() - 1)), section.head, section.rows, padding: 4pt)
})
