// The pane of results: the tabs, and the answer to the current view's question.
//
// Invariant: unless the pane is marked busy, it shows the answer to the question that the current work asks.

import { button, byId, caption, make, paragraph } from "./dom.js";
import { showMessages } from "./messages.js";
import { VIEW_GROUPS, viewNamed } from "./views/index.js";

/** Work that ends within this many milliseconds shows no progress. */
const PROGRESS_DELAY = 400;
const PROGRESS_INTERVAL = 200;

export class ResultPane {
  #bench;
  #channel;
  /** The question that is shown or under way, as JSON. */
  #asked = "";
  #controlsOf = "";
  #progressTimer = 0;
  /** @type {string | null} The id of what had the focus in the pane before that was drawn anew. It may be empty. */
  #focusedId = null;
  /** @type {HTMLButtonElement[]} */
  #tabs = [];
  /** @type {(() => void) | undefined} */
  #updateControls;

  /** @param {import("./workbench.js").Workbench} bench */
  constructor(bench) {
    this.#bench = bench;
    this.#channel = bench.newChannel();
    for (const { title, views } of VIEW_GROUPS) {
      const tabs = views.map(({ name, title }) => {
        const tab = button(title, () => bench.show(name));
        tab.dataset.view = name;
        return tab;
      });
      this.#tabs.push(...tabs);
      byId("tabs").append(make("div", { role: "group", ariaLabel: title }, caption(title), ...tabs));
    }
  }

  /** Makes the next `invalidate` find the question changed. The editors have lost the view's marks. */
  forget() {
    this.#asked = "";
  }

  /**
   * Marks the pane as outdated and stops its work, if the question has changed.
   * @returns {boolean} Whether it has, so that `update` must follow.
   */
  invalidate() {
    const view = viewNamed(this.#bench.view);
    const result = byId("result");
    const focusedId = result.contains(document.activeElement) ? document.activeElement?.id : null;
    if (this.#controlsOf !== view.name) {
      this.#controlsOf = view.name;
      for (const tab of this.#tabs) tab.ariaPressed = String(tab.dataset.view === view.name);
      const controls = view.controls?.(this.#bench);
      byId("controls").replaceChildren(...(controls?.elements ?? []));
      result.replaceChildren();
      this.#updateControls = controls?.update;
      this.#asked = "";
    }
    this.#updateControls?.();
    const question = JSON.stringify(this.#bench.viewQuestion());
    if (question === this.#asked) return false;

    this.#asked = question;
    this.#channel.stop();
    this.#stopProgress();
    this.#bench.sources.forgetView();
    this.#focusedId = focusedId ?? this.#focusedId;
    byId("announcement").textContent = "";
    result.ariaBusy = "true";
    result.inert = true;
    return true;
  }

  async update() {
    const bench = this.#bench;
    const view = viewNamed(bench.view);
    const question = bench.viewQuestion();
    if (!question) return this.#show([paragraph(view.whileWaiting ?? "")]);

    let doing = "";
    this.#startProgress(() => doing);
    /** @type {import("./answers.js").Failure | {isGrammarBroken: true} | object} */
    const answer = await this.#channel.ask(question, (report) => (doing = report));
    if ("isGrammarBroken" in answer) {
      this.#show([paragraph("The grammar has an error. It is listed under the editor.")]);
    } else if ("failure" in answer) {
      bench.sources.setMessages("view", answer.failure);
      this.#show([showMessages(answer.failure, bench)]);
    } else {
      this.#show(view.render(/** @type {never} */ (answer), bench));
    }
  }

  /** @param {import("./dom.js").Child[]} parts */
  #show(parts) {
    this.#stopProgress();
    const result = byId("result");
    result.replaceChildren(...parts);
    result.ariaBusy = "false";
    result.inert = false;
    byId("announcement").textContent = result.querySelector(".verdict, .message.error")?.textContent ?? "";
    if (this.#focusedId !== null && document.activeElement === document.body) {
      document.getElementById(this.#focusedId)?.focus();
      // If that element is gone or disabled, the keyboard goes on from the top of the pane.
      if (document.activeElement === document.body) result.focus({ preventScroll: true });
    }
    this.#focusedId = null;
  }

  /** @param {() => string} doing */
  #startProgress(doing) {
    this.#stopProgress();
    const began = performance.now();
    const words = make("span", {});
    byId("progress").replaceChildren(words, make("progress", { ariaLabel: "Working" }));
    this.#progressTimer = setInterval(() => {
      const elapsed = performance.now() - began;
      byId("progress").hidden = elapsed < PROGRESS_DELAY;
      words.textContent = `Working for ${Math.floor(elapsed / 1000)} s${doing() && `: ${doing()}`}`;
    }, PROGRESS_INTERVAL);
  }

  #stopProgress() {
    clearInterval(this.#progressTimer);
    byId("progress").hidden = true;
  }
}
