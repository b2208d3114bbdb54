// The page of --report, of --waves FILE.html, or of a check that failed.

const { report, trace, commands, activities } = data;
const chartArea = html("div");
const viewed = runSections(data);
main.append(html("h1", {}, trace === undefined ? "pagewave waveform" : `pagewave run: ${trace}`),
  ...viewed, chartArea, ...(commands ? [commandSection(commands)] : []));
if (report && activities) drawNowAndOnResize(() => chartArea.replaceChildren(...runCharts(report, activities)));
