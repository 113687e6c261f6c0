// The table of who is in which cluster.

const FIRST_TABLE_ROWS = 12;
const TRUTH_TITLE = "Main true label";

/** The commonest true label of the members that have one, and its share of them. */
function commonestTruth(truth, members) {
  const known = members.map((node) => truth[node]).filter((label) => label !== null);
  if (!known.length) return [];
  const label = commonest(known);
  const count = known.filter((other) => other === label).length;
  return [element("bdi", label), ` (${thousands(count)} of ${thousands(known.length)})`];
}

/** Sizes are always true. A large network's level also brings its true hubs and firmness. */
function tableRow(data, partition, cluster, withFirmness, withTruth) {
  const { graph } = partition;
  const members = partition.members.get(cluster);
  const firmness = () => graph?.firmness[cluster] ?? members.reduce((sum, node) => sum + data.firmness[node], 0) / members.length;
  const names = graph?.members[cluster] ?? members.slice(0, LISTED_MEMBERS).map((node) => data.nodes[node]);
  return element(
    "tr",
    element("td", swatch(partition.colour(cluster)), cluster),
    element("td", thousands(partition.size(cluster))),
    ...(withFirmness ? [element("td", firmness().toFixed(2))] : []),
    ...(withTruth ? [Object.assign(element("td", ...commonestTruth(data.truth, members)), { className: "words" })] : []),
    element("td", ...nameList(names, partition.size(cluster))),
  );
}

function drawClusterTable(data, partition, total, rows = FIRST_TABLE_ROWS) {
  const { graph, noun } = partition;
  const listed = graph ? range(graph.sizes.length) : partition.clusters;
  const withFirmness = Boolean(data.firmness && partition.recommended);
  const withTruth = Boolean(data.truth && !data.sampled);
  const titles = [capital(noun), "Nodes", withFirmness && "Firmness", withTruth && TRUTH_TITLE, "Best-connected members"];
  const heading = (title) => Object.assign(element("th", title), { scope: "col", className: title === TRUTH_TITLE ? "words" : "" });
  const table = byId("cluster-table");
  table.tHead.replaceChildren(element("tr", ...titles.filter(Boolean).map(heading)));
  table.tBodies[0].replaceChildren(...listed.slice(0, rows).map((c) => tableRow(data, partition, c, withFirmness, withTruth)));
  byId("table-title").textContent = `${capital(plural(noun))} on show`;
  byId("table-note").textContent = data.sampled && !graph
    ? `The sample meets ${thousands(listed.length)} of the ${counted(total, noun)}. Sizes count all nodes; names come from the sample.`
    : listed.length < total ? `The page holds the ${thousands(listed.length)} largest of ${counted(total, noun)}.` : "";
  const more = byId("more-clusters");
  more.hidden = listed.length <= rows;
  more.textContent = `Show more of the ${counted(listed.length, noun)}`;
  more.onclick = () => drawClusterTable(data, partition, total, 4 * rows);
}
