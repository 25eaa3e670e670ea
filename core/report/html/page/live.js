// Requests to the program that serves the page. It works on the newest alone.

// Work that has gone on for less than this is left to finish, so that a slider which is dragged still shows maps.
const PATIENCE_MS = 250;
const PROGRESS_MS = 200;

/** @param {string} path @param {Choices} choices */
function address(path, choices = {}) {
  const token = new URLSearchParams(location.search).get("token") ?? "";
  return `${path}?${new URLSearchParams({ ...choices, token })}`;
}

/** Undefined if the server has gone. @param {string} url */
const receive = (url) =>
  fetch(url)
    .then(async (response) => ({ ok: response.ok, body: await response.arrayBuffer() }))
    .catch(() => undefined);

/** @param {number} milliseconds */
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** @param {(text: string) => void} showProgress is given "" when nothing takes long */
export function connect(showProgress) {
  let asked = 0;
  let sent = 0;
  /** @type {Promise<unknown>} */
  let free = Promise.resolve();

  /** @param {() => boolean} isUnderWay */
  async function followProgress(isUnderWay) {
    for (await pause(PROGRESS_MS); isUnderWay(); await pause(PROGRESS_MS)) {
      const text = await fetch(address("progress")).then(
        (response) => response.text(),
        () => "",
      );
      if (isUnderWay()) showProgress(text);
    }
  }

  /** Resolves to undefined if a later request was sent in its place. The choices are taken as it is sent, which is
   * after any earlier answer has been read.
   * @template T @param {string} path @param {() => Choices} choices @param {(body: ArrayBuffer) => T} read
   * @param {number} patience how long a later request waits for it */
  return async function ask(path, choices, read, patience = PATIENCE_MS) {
    const own = ++asked;
    await free;
    if (own !== asked) return undefined;
    sent = own;
    let hasEnded = false;
    const answer = receive(address(path, choices())).then((outcome) => {
      hasEnded = true;
      if (sent !== own) return undefined;
      showProgress("");
      if (!outcome) throw new Error("vdmcheck does not answer. Has it been ended?");
      if (!outcome.ok) throw new Error(new TextDecoder().decode(outcome.body));
      if (outcome.body.byteLength === 0)
        throw new Error("Another page at this address took over. Move a control to go on.");
      return read(outcome.body);
    });
    free = Promise.race([answer.catch(() => undefined), pause(patience)]);
    void followProgress(() => !hasEnded && sent === own);
    return answer;
  };
}
