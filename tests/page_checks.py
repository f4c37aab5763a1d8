"""What can be wrong with the page that a browser's tab shows."""

from axe_playwright_python.sync_playwright import Axe

AXE = Axe().axe_script
WCAG_A_AND_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
# The narrowest that WCAG asks for.
PHONE, DESKTOP = {"width": 320, "height": 640}, {"width": 1280, "height": 800}
PAINTED = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done))))"

WATCH = """
window.breaches = [];
addEventListener("securitypolicyviolation", event => breaches.push(`${event.effectiveDirective} ${event.blockedURI}`));
"""
# An inline handler or a javascript: link breaches the policy only when it is used.
BREACHES = """[
  ...breaches,
  ...[...document.querySelectorAll("*")].flatMap(element => [...element.attributes])
    .filter(({ name, value }) => /^on/.test(name) || /^javascript:/.test(value)).map(({ name }) => `inline ${name}`),
]"""
# The header's menus would cover the page. The frame's own test opens them.
UNFOLD = 'document.querySelectorAll("details:not(.site-menu)").forEach(details => details.open = true)'
OVERFLOW = "document.documentElement.scrollWidth - innerWidth"
CHARTS_WITHOUT_TABLE = """[...document.querySelectorAll(".chart")].filter(chart => {
  const home = document.getElementById(chart.getAttribute("aria-details")) ?? chart.closest("section, figure, .card");
  return !home?.querySelector("td");
}).map(chart => chart.id || chart.getAttribute("aria-label"))"""
# axe would take seconds over each week of hours. A chart is one labelled image to it, so its insides go. Of a table's
# rows that differ only in their words and figures, two stay, and the table keeps its size so that it still scrolls.
THIN_OUT = """() => {
  document.querySelectorAll(".chart[role=img]").forEach(chart => chart.replaceWith(chart.cloneNode()));
  const shapeOf = part =>
    [part.tagName, part.className, part.style.cssText, part.getAttributeNames(), !part.firstChild];
  for (const body of document.querySelectorAll("tbody")) {
    const { offsetWidth, offsetHeight } = body, seen = {};
    for (const row of [...body.rows].slice(0, -1)) {
      const shape = [row, ...row.querySelectorAll("*")].map(shapeOf);
      if ((seen[shape] = (seen[shape] ?? 0) + 1) > 2) row.remove();
    }
    if (body.offsetHeight === offsetHeight) continue;
    const height = `${offsetHeight - body.offsetHeight}px`;
    body.insertRow(body.rows.length - 1).style.height = height;
    body.parentElement.style.minWidth = `${offsetWidth}px`;
  }
}"""
VIOLATIONS = """async tags => {
  scrollTo(0, document.body.scrollHeight); // There a sticky bar rests in its own place, and covers no control by half.
  const scope = document.querySelector(".site-menu[open]") ?? document;
  const { violations } = await axe.run(scope, { runOnly: tags, resultTypes: ["violations"], preload: false });
  return violations.map(({ id, nodes: [first] }) => `${id} at ${first.target}: ${first.failureSummary}`);
}"""


class Inspector:
    def __init__(self, page):
        self.page, self.errors = page, []
        page.add_init_script(WATCH)
        page.on("pageerror", lambda error: self.errors.append(f"script error: {error}"))
        page.on("console", self._note)
        self.look(PHONE, "dark")

    def look(self, size, scheme):
        self.page.set_viewport_size(size)
        self.page.emulate_media(color_scheme=scheme, reduced_motion="reduce")

    def script_faults(self):
        """Breaches of the content security policy, and errors since the last call."""
        breaches = self.page.evaluate(BREACHES)
        errors, self.errors = self.errors, []
        return breaches + errors

    def access_faults(self):
        """Of a page that was opened on a dark phone: there, and then on a light desktop. It spoils the page."""
        page = self.page
        page.evaluate(UNFOLD)
        # Evaluated by the browser's debugger, which the content security policy does not bind.
        page.evaluate(AXE)
        page.evaluate(PAINTED)
        faults = [f"no table for the chart {chart}" for chart in page.evaluate(CHARTS_WITHOUT_TABLE)]
        if (overflow := page.evaluate(OVERFLOW)) > 0:
            faults.append(f"scrolls sideways by {overflow} px")
        page.evaluate(THIN_OUT)
        faults += [f"dark phone: {violation}" for violation in page.evaluate(VIOLATIONS, WCAG_A_AND_AA)]
        self.look(DESKTOP, "light")
        page.evaluate(PAINTED)
        faults += [f"light desktop: {violation}" for violation in page.evaluate(VIOLATIONS, WCAG_A_AND_AA)]
        self.look(PHONE, "dark")
        return faults

    def _note(self, message):
        # The browser also logs an error page's own status.
        is_own_status = message.location["url"] == self.page.url and "status of" in message.text
        if message.type == "error" and not is_own_status:
            self.errors.append(f"console error: {message.text} {message.location['url'][:120]}".strip())
