"""Opens a report in headless Chromium, and prints what the browser makes of it."""

import html
import os
import re
import subprocess
import sys
from pathlib import Path

# The report forbids scripts, so a second page looks into it. A point is in the region if the
# region's rectangle is what the browser finds there, beneath the samples and the outline.
OBSERVER = """<!DOCTYPE html><iframe src="%s" width="1000" height="4000"></iframe><pre></pre>
<script>
onload = () => {
  const page = frames[0].document, all = query => [...page.querySelectorAll(query)];
  const lineOf = element => {
    while (!element.dataset.line) element = element.previousElementSibling;
    return element.dataset.line;
  };
  const lines = [
    `title: ${page.title}`,
    `active elements: ${all("script, img, link, iframe, object, [src]").length}`,
    `heading: ${page.querySelector("h2").textContent}`,
    `last line: ${all(".line").pop().textContent}`,
    ...all(".note.proved").map(note => `verdict at line ${lineOf(note)}: ${note.textContent}`)];
  for (const figure of all("figure")) {
    const samples = figure.querySelector(".samples");
    const inside = ([x, y]) => {
      const at = new DOMPoint(x, y).matrixTransform(samples.getScreenCTM());
      const found = page.elementsFromPoint(at.x, at.y).map(shape => shape.getAttribute("class"));
      return found.includes("region") && !found.includes("outside");
    };
    const points = [...samples.getAttribute("d").matchAll(/M(-?\\d+) (-?\\d+)/g)];
    const outside = points.filter(point => !inside([+point[1], +point[2]]));
    const frame = [...Array(99).keys()].flatMap(i => [
      [40 * (i + 1), 30], [40 * (i + 1), 2970], [30, 30 * (i + 1)], [3970, 30 * (i + 1)]]);
    lines.push(`plot at line ${lineOf(figure)}: ${points.length} samples, ` +
      `${outside.length} outside the region, ${frame.filter(inside).length} of the frame inside`);
  }
  document.querySelector("pre").textContent = lines.join("\\n");
};
</script>"""

report = Path(sys.argv[1]).resolve()
observer = report.with_name("observer.html")
observer.write_text(OBSERVER % report.name)
flags = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --allow-file-access-from-files""".split()
flags += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={report.with_name('profile')}"]
if os.geteuid() == 0:
    flags.append("--no-sandbox")  # Chromium does not start as root without it
dom = subprocess.check_output(["chromium", *flags, "--dump-dom", observer.as_uri()], timeout=180)
print(html.unescape(re.findall(r"<pre>(.*)</pre>", dom.decode(), re.DOTALL)[0]))
