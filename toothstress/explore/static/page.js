// One request is under way at a time, and only the newest waits. So answers arrive in order.
import { $, draw } from "./draw.js";

const names = [...document.querySelectorAll(".control")].map(control => control.dataset.name);
let changes = {}, shown = null, pinned = null, busy = false, waiting = false;

const post = (path, body) => fetch(path, { method: "POST", headers: { "Content-Type": "application/json" }, body });

function explain(reason) {
  $("reason").textContent = reason;
  $("reason").hidden = !reason;
  document.body.classList.toggle("outdated", Boolean(reason));
}

async function update() {
  waiting = true;
  if (busy) return;
  busy = true;
  while (waiting) {
    waiting = false;
    const request = JSON.stringify({ changes, field: $("field").value, constructions: $("constructions").checked });
    try {
      const answer = await (await post("/solve", request)).json();
      explain(answer.reason ? `${answer.reason}. The picture is of the last gear that could be solved.` : "");
      if (!answer.reason) {
        shown = { ...answer, request };
        draw(shown, pinned);
        if (!waiting) follow(answer);
      }
    } catch {
      explain("No answer from toothstress explore. Is it still running?");
    }
  }
  busy = false;
}

// The controls that were not touched show what the case resolved them to.
function follow(answer) {
  for (const name of names.filter(name => !(name in changes))) {
    const value = answer.values[name], slider = $(`${name}-slider`);
    if (name === "teeth" && value < 0) Object.assign(slider, { min: -200, max: -30 });
    for (const input of [$(name), slider]) {
      input.disabled = value === null;
      if (input !== document.activeElement) input.value = value === null ? "" : Number(value.toPrecision(4));
    }
  }
  $("load_at").value = answer.load_at;
}

function download(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}

for (const name of names) {
  const inputs = [$(name), $(`${name}-slider`)];
  inputs.forEach((input, index) => input.addEventListener("input", () => {
    if (input.value === "") return;
    changes[name] = Number(inputs[1 - index].value = input.value);
    if (name === "load") delete changes.load_at;
    update();
  }));
}
$("load_at").onchange = () => {
  delete changes.load;
  changes.load_at = $("load_at").value;
  update();
};
$("field").onchange = $("constructions").onchange = update;
$("reset").onclick = () => {
  changes = {};
  update();
};
$("pin").onclick = () => {
  pinned = pinned ? null : shown;
  $("pin").textContent = pinned ? "Unpin" : "Pin this design";
  draw(shown, pinned);
};
$("save-case").onclick = () => download("case.toml", shown.case);
$("save-command").onclick = () => download("command.txt", `${shown.command}\n`);
$("save-figure").onclick = async () => download("contour.pdf", await (await post("/figure", shown.request)).blob());
update();
