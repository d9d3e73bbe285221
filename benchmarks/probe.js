// Runs before the page's own scripts, and notes wall-clock times in seconds.
const nowS = () => (performance.timeOrigin + performance.now()) / 1000;
const probe = { drawn: [], pressed: [], shown: [] };
window.probe = probe;

// A task queued from within a frame runs once that frame has been painted.
function afterPaint(callback) {
  const channel = new MessageChannel();
  channel.port1.onmessage = () => callback(nowS());
  channel.port2.postMessage(null);
}

let undrawn = [];
window.WebSocket = class extends WebSocket {
  constructor(url) {
    super(url);
    this.addEventListener("message", ({ data }) => {
      if (data.startsWith('{"type":"samples"')) undrawn.push(data);
    });
  }
};

const stroke = CanvasRenderingContext2D.prototype.stroke;
CanvasRenderingContext2D.prototype.stroke = function (...path) {
  if (path.length && undrawn.length) {
    const messages = undrawn;
    undrawn = [];
    afterPaint((atS) => probe.drawn.push([atS, messages]));
  }
  return stroke.apply(this, path);
};

addEventListener("keydown", () => probe.pressed.push(nowS()), true);

let current = "";
new MutationObserver(() => {
  const text = document.querySelector(".readout.current p")?.textContent;
  if (text === current) return;
  current = text;
  requestAnimationFrame(() => afterPaint((atS) => probe.shown.push(atS)));
}).observe(document, { subtree: true, childList: true, characterData: true });

probe.firstShown = new Promise((resolve) => {
  const observer = new MutationObserver(() => {
    if (!document.querySelector('[data-testid="suggestion-quantitative"], .readout.current')) return;
    observer.disconnect();
    requestAnimationFrame(() => afterPaint(resolve));
  });
  observer.observe(document, { subtree: true, childList: true });
});
