// Unpacks the data, holds what is on show and connects the controls to the views.

async function unpack(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  return new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"))).json();
}

function start(data) {
  const partitions = new Partitions(data);
  const { answers } = partitions;
  // A level is usually polished, so it is not simply one of the scales: `level` is null for those.
  const state = { node: null };
  const [method, slider] = [byId("method"), byId("scale")];
  const shortcuts = document.querySelectorAll("[data-level], [data-method]");
  const sweepOf = (name) => data.sweeps.find((sweep) => sweep.method === name);
  let frame;

  function update(change) {
    Object.assign(state, change);
    const [sweep, answer] = [sweepOf(state.method), answers[state.level]];
    const scale = describeScale(sweep, state.position);
    method.value = state.method;
    slider.max = sweep.tau.length - 1;
    slider.value = state.position;
    slider.setAttribute("aria-valuetext", scale.slice(0, 2).join(", "));
    const [title, ...facts] = answer?.facts ?? scale;
    byId("status").replaceChildren(element("b", title), ["", ...facts].join(" · "));
    for (const shortcut of shortcuts) {
      const { dataset } = shortcut;
      const here = dataset.method === state.method && Number(dataset.position) === state.position;
      shortcut.setAttribute("aria-pressed", answer ? Number(dataset.level) === state.level : here);
    }
    const partition = answer ? partitions.levels[state.level] : partitions.of(sweep)[state.position];
    lookup.show(partition, state.node);
    drawClusterTable(data, partition, answer?.clusters ?? sweep.clusters[state.position]);
    // Pictures wait for the next frame, so a dragged slider never queues up work.
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => {
      draw(sweep, partition, !answer || answer.startedThere ? state.position : null);
      if ("node" in change) network.reveal(state.node);
      document.body.dataset.ready = "";
    });
  }

  function draw(sweep, partition, position) {
    const scales = {
      names: sweep.tau, title: "τ", describe: (at) => `τ = ${sweep.tau[at]}`, choose: (at) => chooseScale(sweep.method, at),
    };
    const levels = {
      names: data.levels.map((level) => `Level ${level.number}`), title: "", describe: (at) => `level ${at + 1}`, choose: chooseLevel,
    };
    communities?.showLevel(state.lastLevel);
    network.show(partition, state.node);
    drawMatrix(data, partition, partitions.levels, state.node);
    nesting?.show(levels, partitions.levels, state.level, state.node);
    drawScan(data, sweep, position, scales);
    alluvial.show(scales, partitions.of(sweep), position, state.node);
  }

  function chooseScale(name, position) {
    const last = sweepOf(name).tau.length - 1;
    update({ method: name, position: Math.min(position, last), level: null });
  }

  function chooseLevel(level) {
    update({ method: answers[level].method, position: answers[level].position, level, lastLevel: level });
  }

  const nodeNoun = data.sampled ? "sampled node" : "node";
  const lookup = new Lookup(data, (node) => update({ node }));
  const network = new NetworkView(data, (node) => lookup.choose(node));
  const communities = byId("community-graph") && new CommunityView(data.levels, partitions.levels);
  const nesting = byId("nesting") && new AlluvialView(byId("nesting"), nodeNoun);
  const alluvial = new AlluvialView(byId("alluvial"), nodeNoun);
  method.onchange = slider.oninput = () => chooseScale(method.value, Number(slider.value));
  for (const shortcut of shortcuts) {
    const { dataset } = shortcut;
    shortcut.onclick = () => {
      if ("level" in dataset) chooseLevel(Number(dataset.level));
      else chooseScale(dataset.method, Number(dataset.position));
      if (shortcut.closest("#summary")) byId("controls").scrollIntoView({ block: "nearest" });
    };
  }
  addEventListener("resize", () => update({}));
  byId("unavailable").hidden = true;
  byId("explorer").hidden = false;
  chooseLevel(partitions.home);
}

start(await unpack(byId("data").textContent));
