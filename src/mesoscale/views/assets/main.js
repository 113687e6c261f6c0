// Unpacks the data, holds what is on show and connects the controls to the views.

async function unpack(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  return new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"))).json();
}

function describeRecommended(data, partition) {
  const { codeLength, ec } = data.recommended;
  return [
    data.structured ? "Recommended partition" : "No community structure",
    counted(partition.clusters.length, data.structured ? "cluster" : "connected component"),
    `${codeLength.toFixed(3)} bits`,
    ...(ec === null ? [] : [`EC ${ec.toFixed(3)} with the true labels`]),
  ];
}

function start(data) {
  // The recommended partition may have been polished, so it is not simply one of the scales.
  const home = { method: data.recommended.method, position: data.recommended.position, recommended: true };
  const state = { ...home, node: null };
  const [method, slider] = [byId("method"), byId("scale")];
  const shortcuts = document.querySelectorAll("[data-recommended], [data-method]");
  const sweepOf = (name) => data.sweeps.find((sweep) => sweep.method === name);
  let frame;

  function update(change) {
    Object.assign(state, change);
    const sweep = sweepOf(state.method);
    const scale = describeScale(sweep, state.position);
    method.value = state.method;
    slider.max = sweep.tau.length - 1;
    slider.value = state.position;
    slider.setAttribute("aria-valuetext", scale.slice(0, 2).join(", "));
    const [title, ...facts] = state.recommended ? describeRecommended(data, partitions.recommended) : scale;
    byId("status").replaceChildren(element("b", title), ["", ...facts].join(" · "));
    for (const button of shortcuts) {
      const here = button.dataset.method === state.method && Number(button.dataset.position) === state.position;
      button.setAttribute("aria-pressed", state.recommended ? "recommended" in button.dataset : here);
    }
    const partition = state.recommended ? partitions.recommended : partitions.of(sweep)[state.position];
    lookup.show(partition, state.node);
    drawClusterTable(data, partition);
    // Pictures wait for the next frame, so a dragged slider never queues up work.
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => {
      network.show(partition, state.node);
      if ("node" in change) network.reveal(state.node);
      drawMatrix(data, partition, partitions.recommended, state.node);
      drawScan(data, sweep, state.position, choose);
      alluvial.show(sweep, partitions.of(sweep), state.position, state.node);
      document.body.dataset.ready = "";
    });
  }

  function choose(name, position) {
    const last = sweepOf(name).tau.length - 1;
    update({ method: name, position: Math.min(position, last), recommended: false });
  }

  const partitions = new Partitions(data);
  const lookup = new Lookup(data, partitions.byDegree, (node) => update({ node }));
  const network = new NetworkView(data, (node) => lookup.choose(node));
  const alluvial = new AlluvialView(choose);
  method.onchange = slider.oninput = () => choose(method.value, Number(slider.value));
  for (const button of shortcuts) {
    const { dataset } = button;
    button.onclick = () => {
      if ("recommended" in dataset) update(home);
      else choose(dataset.method, Number(dataset.position));
      if (button.closest("#summary")) byId("controls").scrollIntoView({ block: "nearest" });
    };
  }
  addEventListener("resize", () => update({}));
  byId("unavailable").hidden = true;
  byId("explorer").hidden = false;
  update({});
}

start(await unpack(byId("data").textContent));
