// What the engine makes of the grammar: colours, messages, the choice of start rule, and the grammar as understood.

import { byId, counted, longText, make } from "../dom.js";
import { showMessages } from "../messages.js";

/** @typedef {import("../answers.js").Message} Message */
/** @typedef {import("../answers.js").Reading} Reading */

export class ReadingPanel {
  #bench;
  #channel;
  #understoodChannel;
  #startMenu = /** @type {HTMLSelectElement} */ (byId("start"));
  #understood = /** @type {HTMLDetailsElement} */ (byId("understood"));
  /** The choices that the start menu has, joined. A menu of thousands is not built again at each key press. */
  #startChoices = "";

  /** @param {import("../workbench.js").Workbench} bench */
  constructor(bench) {
    this.#bench = bench;
    this.#channel = bench.newChannel();
    this.#understoodChannel = bench.newChannel();
    this.#startMenu.onchange = () => bench.setSetting("start", this.#startMenu.value);
    this.#understood.ontoggle = () => this.#showUnderstood();
  }

  /** Drops the work on a grammar that has changed. Its places would be wrong. */
  stop() {
    this.#channel.stop();
    this.#understoodChannel.stop();
    byId("messages").ariaBusy = "true";
  }

  async update() {
    const { sources, work } = this.#bench;
    /** @type {Reading | import("../answers.js").Failure} */
    const reading = await this.#channel.ask(this.#bench.aboutGrammar({ subject: "reading" }));
    if ("failure" in reading) return this.#showMessages(reading.failure);

    sources.setMarks(reading.marks);
    this.#showMessages(reading.messages);
    sources.scrollToError(reading.messages);
    const { summary } = reading;
    this.#showStartMenu(summary, work.settings.start ?? "");
    this.#understood.hidden = !summary;
    if (!summary) return;
    const size = counted(summary.variables.length, "variable");
    this.#understood.children[0].textContent = `Read as ${summary.readAs}: ${size}`;
    this.#showUnderstood();

    /** @type {{messages: Message[]} | import("../answers.js").Failure} */
    const warnings = await this.#channel.ask(this.#bench.aboutGrammar({ subject: "warnings" }));
    // If these cannot be worked out, no view can, and the view says why.
    if ("messages" in warnings && warnings.messages.length > 0) this.#showMessages([...reading.messages, ...warnings.messages]);
  }

  /** @param {Message[]} messages */
  #showMessages(messages) {
    this.#bench.sources.setMessages("grammar", messages);
    const errorsFirst = messages.toSorted((one, other) => Number(other.isError) - Number(one.isError));
    byId("messages").replaceChildren(showMessages(errorsFirst, this.#bench));
    byId("messages").ariaBusy = "false";
  }

  /**
   * @param {Reading["summary"]} summary
   * @param {string} chosen
   */
  #showStartMenu(summary, chosen) {
    // While the grammar has errors the old choices stay, so that a wrong choice can be taken back.
    const names = summary?.variables ?? [...this.#startMenu.options].slice(1).map(({ value }) => value);
    const choices = [...new Set([...names, chosen])].filter((name) => name !== "");
    if (choices.join("\n") !== this.#startChoices || this.#startMenu.length === 0) {
      this.#startChoices = choices.join("\n");
      this.#startMenu.replaceChildren(...["", ...choices].map((name) => make("option", { value: name }, name)));
    }
    this.#startMenu.options[0].textContent = summary && chosen === "" ? `${summary.start} (default)` : "default";
    this.#startMenu.value = chosen;
  }

  async #showUnderstood() {
    if (!this.#understood.open) return;
    /** @type {{text: string} | import("../answers.js").Failure} */
    const answer = await this.#understoodChannel.ask(this.#bench.aboutGrammar({ subject: "understood" }));
    this.#understood.children[1].replaceChildren("text" in answer ? longText(answer.text) : "");
  }
}
