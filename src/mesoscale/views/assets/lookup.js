// Finding a node by name, and listing who is in which cluster.

const MOST_MATCHES = 8;
const LISTED_MEMBERS = 8;
const FIRST_TABLE_ROWS = 12;

const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().trim();

function memberList(data, nodes) {
  const names = nodes.slice(0, LISTED_MEMBERS).map((node) => element("bdi", data.nodes[node]));
  const rest = nodes.length - names.length;
  const listed = names.flatMap((name) => [", ", name]).slice(1);
  return rest ? [...listed, ` and ${thousands(rest)} more`] : listed;
}

class Lookup {
  constructor(data, byDegree, pick) {
    Object.assign(this, { data, byDegree, pick, input: byId("lookup"), keys: data.nodes.map(folded) });
    this.input.oninput = () => this.search();
    this.input.onkeydown = (event) => {
      if (event.key === "Enter" && this.node === null) byId("matches").firstChild?.click();
    };
  }

  /** The name as typed wins, then one that differs in case or accents, then a lone partial match. */
  search() {
    const typed = this.input.value;
    const key = folded(typed);
    const matches = key ? this.byDegree.filter((node) => this.keys[node].includes(key)) : [];
    const found = matches.find((node) => this.data.nodes[node] === typed)
      ?? matches.find((node) => this.keys[node] === key)
      ?? (matches.length === 1 ? matches[0] : null);
    const others = matches.filter((node) => node !== found);
    byId("matches").replaceChildren(...others.slice(0, MOST_MATCHES).map((node) => {
      const button = element("button", this.data.nodes[node]);
      button.onclick = () => {
        this.choose(node);
        this.input.focus();
      };
      return button;
    }));
    this.matchCount = key ? matches.length : null;
    this.pick(found);
  }

  choose(node) {
    this.input.value = node === null ? "" : this.data.nodes[node];
    this.matchCount = null;
    byId("matches").replaceChildren();
    this.pick(node);
  }

  show(partition, node) {
    this.node = node;
    const { data } = this;
    if (node === null) {
      const count = this.matchCount ?? null;
      const outcome = count ? `${counted(count, "name")} match.` : "No node has that name.";
      byId("found").textContent = count === null ? "Type a name, or click a node in the picture." : outcome;
      return;
    }
    const cluster = partition.labels[node];
    const others = partition.members.get(cluster).filter((member) => member !== node);
    const truth = data.truth?.[node] ?? null;
    const facts = [
      `Cluster ${cluster} (${counted(partition.size(cluster), "node")})`,
      `degree ${thousands(data.edges.degree[node])}`,
      ...(truth === null ? [] : [`true label ${truth}`]),
      ...(data.layout.x[node] === null ? ["no position"] : []),
    ];
    byId("found").replaceChildren(
      element("h3", data.nodes[node]),
      element("p", swatch(partition.colour(cluster)), facts.join(" · ")),
      others.length ? element("p", "With ", ...memberList(data, others)) : "",
    );
  }
}

function drawClusterTable(data, partition, rows = FIRST_TABLE_ROWS) {
  byId("cluster-table").tBodies[0].replaceChildren(...partition.clusters.slice(0, rows).map((cluster) => element(
    "tr",
    element("td", swatch(partition.colour(cluster)), cluster),
    element("td", thousands(partition.size(cluster))),
    element("td", ...memberList(data, partition.members.get(cluster))),
  )));
  const more = byId("more-clusters");
  more.hidden = partition.clusters.length <= rows;
  more.textContent = `Show more of the ${counted(partition.clusters.length, "cluster")}`;
  more.onclick = () => drawClusterTable(data, partition, 4 * rows);
}
