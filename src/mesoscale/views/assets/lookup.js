// Finding a node by name.

const MOST_MATCHES = 8;
const LISTED_MEMBERS = 8;

const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().trim();

/** The first few of `names`, out of `total`. */
function nameList(names, total) {
  const shown = names.slice(0, LISTED_MEMBERS).map((name) => element("bdi", name));
  const rest = total - shown.length;
  const listed = shown.flatMap((name) => [", ", name]).slice(1);
  return rest ? [...listed, ` and ${thousands(rest)} more`] : listed;
}

class Lookup {
  constructor(data, pick) {
    Object.assign(this, { data, pick, input: byId("lookup"), keys: data.nodes.map(folded) });
    this.input.oninput = () => this.search();
    this.input.onkeydown = (event) => {
      if (event.key === "Enter" && this.node === null) byId("matches").firstChild?.click();
    };
  }

  /** The name as typed wins, then one that differs in case or accents, then a lone partial match. */
  search() {
    const typed = this.input.value;
    const key = folded(typed);
    const matches = key ? this.data.hubsFirst.filter((node) => this.keys[node].includes(key)) : [];
    const found = matches.find((node) => this.data.nodes[node] === typed)
      ?? matches.find((node) => this.keys[node] === key)
      ?? (matches.length === 1 ? matches[0] : null);
    const others = matches.filter((node) => node !== found);
    byId("matches").replaceChildren(...this.buttons(others));
    this.matchCount = key ? matches.length : null;
    this.pick(found);
  }

  buttons(nodes) {
    return nodes.slice(0, MOST_MATCHES).map((node) => button(this.data.nodes[node], () => {
      this.choose(node);
      this.input.focus();
    }));
  }

  choose(node) {
    this.input.value = node === null ? "" : this.data.nodes[node];
    this.matchCount = null;
    byId("matches").replaceChildren();
    this.pick(node);
  }

  /** What to show while no node is chosen. */
  invitation() {
    const { sampled, firmness, loose, hubsFirst } = this.data;
    if (this.matchCount) return [`${counted(this.matchCount, "name")} match.`];
    if (this.matchCount === 0) {
      return [sampled ? "No node in the sample has that name. The tables list every node." : "No node has that name."];
    }
    const least = firmness ? hubsFirst.filter((node) => firmness[node] < loose) : [];
    least.sort((a, b) => firmness[a] - firmness[b]);
    const offer = element("p", `The least firm${sampled ? " in the sample" : ""}: `, ...this.buttons(least));
    return ["Type a name, or click a node in the picture.", least.length ? offer : ""];
  }

  show(partition, node) {
    this.node = node;
    const { data } = this;
    if (node === null) return byId("found").replaceChildren(...this.invitation());
    const cluster = partition.labels[node];
    const others = partition.members.get(cluster).filter((member) => member !== node);
    const [truth, firmness] = [data.truth?.[node] ?? null, data.firmness?.[node] ?? null];
    const facts = [
      `${partition.name(cluster)} (${counted(partition.size(cluster), "node")})`,
      ...(firmness === null || !partition.recommended ? [] : [`firmness ${firmness.toFixed(2)}`]),
      `degree ${thousands(data.degree[node])}`,
      ...(truth === null ? [] : [`true label ${truth}`]),
      ...(data.layout.x[node] === null ? ["no position"] : []),
    ];
    const company = nameList(others.map((member) => data.nodes[member]), partition.size(cluster) - 1);
    const levels = data.levels.map(({ labels, number }) => `${labels[node]} at level ${number}`);
    byId("found").replaceChildren(
      element("h3", data.nodes[node]),
      element("p", swatch(partition.colour(cluster)), facts.join(" · ")),
      others.length ? element("p", "With ", ...company) : "",
      levels.length > 1 ? element("p", `In community ${levels.join(", ")}`) : "",
    );
  }
}
