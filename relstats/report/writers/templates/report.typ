// The report arrives as JSON. Its strings are shown as they are, never evaluated as markup.
#let report = json("report.json")
#let accent = rgb("#1f4e79")
#let grey = rgb("#56616b")
#let pale = rgb("#eaf0f7")
#let hairline = 0.4pt + rgb("#c5ced6")

#set document(title: report.title, date: none)
#set text(
  font: ("Libertinus Serif", "DejaVu Sans"), size: 11pt, lang: report.language,
  fill: rgb("#222b33"), hyphenate: false, number-width: "tabular",
)
#set par(leading: 0.55em, spacing: 0.9em)
#set page(paper: "a4", margin: (x: 20mm, top: 18mm, bottom: 22mm), footer: context {
  set text(size: 8.5pt, fill: grey)
  grid(
    columns: (1fr, 9em), align: (left, right), inset: (top: 4pt), stroke: (top: hairline),
    report.footer + " · " + report.maker,
    report.page_label
      .replace("{page}", str(counter(page).get().first()))
      .replace("{pages}", str(counter(page).final().first())),
  )
})
#show heading: set text(fill: accent)
#show heading.where(level: 1): set text(size: 14pt)
#show heading.where(level: 1): set block(above: 1.5em, below: 0.8em)
#show heading.where(level: 2): set text(size: 11.5pt)
#show heading.where(level: 2): set block(above: 1.3em, below: 0.7em)

#let caption(words) = if words != "" {
  block(sticky: true, above: 1.5em, below: 0.55em, text(size: 10pt, weight: "bold", words))
}

#let boxed(words, fill, edge) = block(
  width: 100%, fill: fill, stroke: (left: 2.5pt + edge), inset: 8pt, spacing: 0.6em, words,
)

#let listing(item) = {
  set text(size: 9.5pt)
  set par(leading: 0.42em)
  let is-table = item.kind == "table"
  let is-signed = item.kind == "signatures"
  let cell(words, row, column) = table.cell(
    stroke: if words == "" and not is-table { (bottom: 0.5pt) } else if is-signed { none } else {
      (bottom: hairline)
    },
    if row in item.stressed { strong(words) } else if item.kind == "fields" and column == 0 {
      text(fill: grey, words)
    } else { words },
  )
  caption(item.caption)
  block(breakable: item.rows.len() > 12, below: 1.2em, table(
    columns: item.widths.map(share => if is-signed { share * 1fr } else { share * 100% }),
    column-gutter: if is-signed { 8pt } else { 0pt },
    inset: if is-signed { (x: 2pt, top: 14pt, bottom: 4pt) } else {
      (column, _) => {
        let follows-number = column > 0 and item.numeric.at(column - 1)
        (left: if follows-number and not item.numeric.at(column) { 9pt } else { 4pt }, rest: 4pt)
      }
    },
    stroke: none,
    align: (column, _) => if item.numeric.at(column) { right } else { left },
    ..if item.headers.len() > 0 {
      (table.header(..item.headers.map(words => table.cell(
        fill: if is-table { pale },
        stroke: if is-table { (bottom: 0.6pt + accent) },
        align(bottom, text(size: 9pt, weight: "semibold", words)),
      ))),)
    },
    ..item.rows.enumerate().map(((row, cells)) => {
      cells.enumerate().map(((column, words)) => cell(words, row, column))
    }).flatten(),
  ))
}

#let shown(item) = {
  if item.kind == "heading" { heading(level: 2, item.text) }
  else if item.kind == "conclusion" { boxed(text(size: 11.5pt, item.text), pale, accent) }
  else if item.kind == "warning" { boxed(item.text, rgb("#fdf4e3"), rgb("#b4531f")) }
  else if item.kind == "remark" { par(text(size: 9.5pt, fill: grey, item.text)) }
  else if item.kind == "formula" { pad(left: 2em, item.text) }
  else if item.kind == "item" { list(item.text) }
  else if item.kind == "plain" { par(item.text) }
  else if item.kind == "picture" {
    block(breakable: false, width: 100%, spacing: 1.3em, align(center, {
      block(below: 0.5em, image(item.content, width: item.width * 1pt, alt: item.caption))
      text(size: 10pt, fill: grey, item.caption)
    }))
  } else { listing(item) }
}

// A path or a serial number may be longer than its column. Boxes break, and add nothing to a copy.
#show regex("[^\s]{26,}"): word => word.text.clusters().map(box).join()

#block(below: 0.9em, text(size: 20pt, weight: "bold", fill: accent, report.title))
#text(fill: grey, report.subtitle)

#for chapter in report.chapters {
  heading(level: 1, chapter.title)
  for (item, next) in chapter.items.zip(chapter.items.slice(1) + (none,)) {
    // Signatures alone on a page vouch for nothing, and a lead-in belongs with what it leads to.
    let is-held = next != none and (
      next.kind == "signatures" or item.kind == "plain" and next.kind in ("picture", "table", "formula")
    )
    if is-held { block(sticky: true, shown(item)) } else { shown(item) }
  }
}
