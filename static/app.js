// The behaviour that every page shares: the theme, and a study's form, tabs and progress. Pages also work without it.
"use strict";

(() => {
  const root = document.documentElement;
  root.classList.add("script");

  /** @param {string} id */
  const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

  /**
   * Runs code that uses the browser's storage, and ignores any error. Some private windows refuse storage, and nothing
   * here depends on it.
   * @template T
   * @param {() => T} use
   * @returns {T | undefined}
   */
  function tryStorage(use) {
    try {
      return use();
    } catch {
      return undefined;
    }
  }

  const theme = tryStorage(() => localStorage.getItem("theme"));
  if (theme) root.dataset.theme = theme;

  function switchTheme() {
    const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    root.dataset.theme = dark ? "light" : "dark";
    tryStorage(() => localStorage.setItem("theme", root.dataset.theme));
    dispatchEvent(new Event("themechange"));
  }

  /**
   * Copies messages, visibility and choices from the form that the server sent to the one on the page. It leaves the
   * fields' values alone, since the user may still be typing.
   * @param {DocumentFragment} next
   */
  function updateForm(next) {
    for (const fresh of next.querySelectorAll("[id]")) {
      const live = byId(fresh.id);
      if (!live) continue;
      // An element that now holds other inputs, such as a row for each asset, cannot be updated in place.
      if (fresh.getAttribute("data-shape") !== live.getAttribute("data-shape")) live.replaceWith(fresh);
      for (const name of ["hidden", "class", "href", "max", "placeholder", "aria-invalid", "aria-current"]) {
        const value = fresh.getAttribute(name);
        if (value === null) live.removeAttribute(name);
        else if (value !== live.getAttribute(name)) live.setAttribute(name, value);
      }
      if (fresh.hasAttribute("open")) live.setAttribute("open", "");
      if (fresh.hasAttribute("data-live")) live.textContent = fresh.textContent;
      if (fresh.tagName === "SELECT" && fresh.textContent !== live.textContent) live.replaceChildren(...fresh.children);
    }
    showSliderValues();
  }

  function showSliderValues() {
    for (const slider of document.querySelectorAll(".slider")) {
      slider.querySelector(".slider-value").textContent = slider.querySelector("input").value;
    }
  }

  /**
   * Says why the form or a panel has no new results, and offers to try again.
   * @param {Element} source
   * @param {string} text
   */
  function showProblem(source, text) {
    const make = (/** @type {string} */ tag, /** @type {object} */ properties) =>
      Object.assign(document.createElement(tag), properties);
    const notice = make("div", { className: "notice warning" });
    const retry = make("button", { type: "button", className: "button small", textContent: "Try again" });
    retry.addEventListener("click", () => htmx.trigger(source, "refresh"));
    notice.append(make("p", { textContent: text }), retry);
    problemBoxOf(source).replaceChildren(notice);
  }

  /** @param {Element} source */
  const problemBoxOf = (source) => (source.id === "study" ? byId("problem") : source.querySelector(".panel-problem"));

  /**
   * Shows a request's progress once it has taken long enough to notice.
   * @param {Element} source
   * @param {XMLHttpRequest} request
   */
  function followProgress(source, request) {
    const box = source.id === "study" ? byId("working") : source.querySelector(".working");
    const bar = box.querySelector("progress");
    const id = crypto.getRandomValues(new BigUint64Array(2)).join("-");
    request.setRequestHeader("Glidepath-Run", id);
    bar.removeAttribute("value");
    if (source.id !== "study") {
      box.hidden = false;
      problemBoxOf(source).replaceChildren();
    }
    let running = true;
    const timer = setInterval(async () => {
      if (!source.isConnected) return request.abort();
      box.hidden = false;
      /** @type {{done: number, total: number} | null} */
      const progress = await fetch(`/progress/${id}`).then((response) => response.json()).catch(() => null);
      if (running && progress?.total) bar.value = progress.done / progress.total;
    }, 500);
    request.addEventListener("loadend", () => {
      running = false;
      clearInterval(timer);
      box.hidden = true;
    });
  }

  /**
   * Copies an input's text. Without HTTPS the browser offers no clipboard, so the text is only selected.
   * @param {HTMLInputElement} input
   * @param {Element} button
   */
  function copy(input, button) {
    input.select();
    navigator.clipboard?.writeText(input.value).then(() => (button.textContent = "Copied"), () => {});
  }

  /**
   * Finds the panel or the form whose request an element belongs to.
   * @param {Element} element
   */
  const requestSourceOf = (element) => element.closest(".panel, #study");

  document.addEventListener("click", (event) => {
    const target = /** @type {Element} */ (event.target);
    if (target.closest("#theme")) switchTheme();
    if (target.matches("[data-copy]")) copy(byId(target.getAttribute("data-copy")), target);
    if (target.closest("[data-cancel]")) {
      htmx.trigger(requestSourceOf(target), "htmx:abort");
      showProblem(requestSourceOf(target), "Cancelled, so the latest inputs have not been computed.");
    }
    const tab = target.closest("#tabs a");
    if (tab instanceof HTMLAnchorElement && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
      event.preventDefault();
      byId("tab").value = new URL(tab.href).searchParams.get("tab") ?? "";
      htmx.trigger("#study", "refresh");
    }
  });

  // A download may settle an input that was left empty, as a report settles the Planner's target. The form then takes the
  // same value, so that the page and its address go on agreeing with the file.
  document.addEventListener("submit", (event) => {
    const address = event.submitter?.getAttribute("formaction");
    if (event.target !== byId("private") || !address) return;
    for (const [name, text] of new URL(address, location.href).searchParams) {
      const input = byId(`input-${name}`);
      if (!input || input.value || !text) continue;
      input.value = text;
      htmx.trigger("#study", "refresh");
    }
  });

  document.addEventListener("submit", (event) => {
    if (event.target !== byId("study") || event.submitter?.hasAttribute("formaction")) return;
    event.preventDefault();
    htmx.trigger("#study", "refresh");
  });

  // A client's name and notes are never in the address. They are kept in the tab's session storage under a random key that
  // the address does hold, so they follow the plan through links and reloads, and never appear on another plan.
  const planFields = () => ["client", "notes"].map((name) => byId(`input-${name}`)).filter(Boolean);
  /** @param {string} address */
  const planKeyIn = (address) => new URL(address, location.href).searchParams.get("plan");

  function storePlanFields() {
    const key = byId("input-plan");
    key.value ||= crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
    for (const input of planFields()) tryStorage(() => sessionStorage.setItem(`${key.value}/${input.name}`, input.value));
  }

  function restorePlanFields() {
    const opened = tryStorage(() => JSON.parse(sessionStorage.getItem("opened plan")));
    tryStorage(() => sessionStorage.removeItem("opened plan"));
    const key = byId("input-plan");
    if (!key) return;
    for (const input of planFields()) {
      const stored = opened ? opened[input.name] : tryStorage(() => sessionStorage.getItem(`${key.value}/${input.name}`));
      input.value = input.defaultValue || stored || "";
    }
    byId("input-firm").value = tryStorage(() => localStorage.getItem("firm")) ?? "";
    if (opened) {
      storePlanFields();
      setTimeout(() => htmx.trigger("#study", "refresh")); // puts the key in the address, once htmx has started
    }
  }

  /** Makes the navigation lead back to the plan that this tab last showed. */
  function rememberPlan() {
    if (byId("input-plan")) tryStorage(() => sessionStorage.setItem("last plan", location.pathname + location.search));
    const last = tryStorage(() => sessionStorage.getItem("last plan"));
    const link = [...document.querySelectorAll("#navigation a")].find((a) => new URL(a.href).pathname === "/");
    if (link && last && last !== "/" && !last.startsWith("/saved/")) link.setAttribute("href", last);
  }

  /** Scrolls each wide table to the column that matters most, once. */
  function showKeyColumns() {
    for (const heading of document.querySelectorAll("th[data-key-column]")) {
      const box = heading.closest(".scroll");
      box.scrollLeft += heading.getBoundingClientRect().left - box.getBoundingClientRect().left - box.clientWidth / 2.5;
      heading.removeAttribute("data-key-column");
    }
  }

  document.addEventListener("input", (event) => {
    const input = /** @type {HTMLInputElement} */ (event.target);
    if (planFields().includes(input)) storePlanFields();
    if (input.id === "input-firm") tryStorage(() => localStorage.setItem("firm", input.value));
    if (input.type === "range") showSliderValues();
    if (input.matches("[data-submit]") && input.value) input.form.requestSubmit();
  });
  // Opening a plan file redirects to an address, which must not hold the client's name. The name and the notes are therefore
  // read from the file here, and left for the next page.
  document.addEventListener("input", async (event) => {
    const input = /** @type {HTMLInputElement} */ (event.target);
    if (input.id !== "upload") return;
    event.stopPropagation();
    if (!input.files.length) return;
    const text = await input.files[0].slice(0, 1 << 20).text();
    tryStorage(() => {
      const { client, notes } = JSON.parse(text);
      if (client || notes) sessionStorage.setItem("opened plan", JSON.stringify({ client, notes }));
    });
    input.form.requestSubmit(byId("send-upload"));
  }, { capture: true });
  document.addEventListener("DOMContentLoaded", () => {
    if (byId("login")) tryStorage(() => sessionStorage.clear());
    restorePlanFields();
    rememberPlan();
    // The form for saving a study starts with the client's name from the study's page.
    const from = document.querySelector("#save [name=address]")?.getAttribute("value");
    if (from) byId("save-client").value ||= tryStorage(() => sessionStorage.getItem(`${planKeyIn(from)}/client`)) ?? "";
    showSliderValues();
    showKeyColumns();
  });
  document.addEventListener("htmx:afterSettle", () => {
    rememberPlan();
    showKeyColumns();
  });
  addEventListener("beforeprint", () => {
    document.querySelector(".printed-name")?.remove();
    const name = byId("input-client")?.value;
    if (!name) return;
    const line = Object.assign(document.createElement("p"), { className: "printed-name", textContent: `Plan for ${name}` });
    document.querySelector(".title").append(line);
  });

  /**
   * Listens to the requests of a study's form and of its panels.
   * @param {string} name
   * @param {(source: Element, request: XMLHttpRequest) => void} listener
   */
  function onRequest(name, listener) {
    document.addEventListener(name, (/** @type {CustomEvent} */ { detail }) => {
      if (detail.elt.matches(".panel, #study")) listener(detail.elt, detail.xhr);
    });
  }

  /**
   * Stops htmx from logging an aborted request as an error, which it has no setting for. Aborts are routine here, since
   * every change of an input aborts the previous request.
   * @param {Element} _
   * @param {XMLHttpRequest} request
   */
  function abortQuietly(_, request) {
    const cleanUp = request.onabort;
    request.onabort = (event) => {
      const log = console.error;
      console.error = () => {};
      try {
        cleanUp.call(request, event);
      } finally {
        console.error = log;
      }
    };
  }

  onRequest("htmx:beforeSend", followProgress);
  onRequest("htmx:beforeSend", abortQuietly);
  onRequest("htmx:sendError", (source) => {
    showProblem(source, "The server cannot be reached, so the latest inputs have not been computed.");
  });
  onRequest("htmx:responseError", (source, request) => {
    const hasDetail = request.getResponseHeader("Content-Type")?.includes("problem+json");
    showProblem(source, hasDetail ? JSON.parse(request.responseText).detail : `The server answered with status ${request.status}.`);
  });
  document.addEventListener("htmx:beforeCleanupElement", (event) => {
    const element = /** @type {Element} */ (event.target);
    if (element.matches?.(".panel.htmx-request")) htmx.trigger(element, "htmx:abort");
  });
  document.addEventListener("htmx:afterSwap", () => {
    const next = document.querySelector("#next-form template");
    if (!(next instanceof HTMLTemplateElement)) return;
    updateForm(next.content);
    next.remove();
  });
})();
