// The behaviour of every page: the theme, and a study's form, tabs and progress. All of it is an
// addition to pages that work without it.
"use strict";

(() => {
  const root = document.documentElement;
  root.classList.add("script");

  /** @param {string} id */
  const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

  /**
   * Storage is refused in some private windows, and nothing here depends on it.
   * @template T
   * @param {() => T} use
   * @returns {T | undefined}
   */
  function stored(use) {
    try {
      return use();
    } catch {
      return undefined;
    }
  }

  const theme = stored(() => localStorage.getItem("theme"));
  if (theme) root.dataset.theme = theme;

  function switchTheme() {
    const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    root.dataset.theme = dark ? "light" : "dark";
    stored(() => localStorage.setItem("theme", root.dataset.theme));
    dispatchEvent(new Event("themechange"));
  }

  /**
   * Makes the live form agree with the one that the server sent, without touching what is typed.
   * @param {DocumentFragment} next
   */
  function updateForm(next) {
    for (const fresh of next.querySelectorAll("[id]")) {
      const live = byId(fresh.id);
      if (!live) continue;
      for (const name of ["hidden", "class", "href", "max", "placeholder", "aria-invalid", "aria-current"]) {
        const value = fresh.getAttribute(name);
        if (value === null) live.removeAttribute(name);
        else if (value !== live.getAttribute(name)) live.setAttribute(name, value);
      }
      if (fresh.hasAttribute("open")) live.setAttribute("open", "");
      if (fresh.hasAttribute("data-live")) live.textContent = fresh.textContent;
      if (fresh.tagName === "SELECT" && fresh.textContent !== live.textContent) live.replaceChildren(...fresh.children);
    }
    showReadings();
  }

  function showReadings() {
    for (const slider of document.querySelectorAll(".slider")) {
      slider.querySelector(".reading").textContent = slider.querySelector("input").value;
    }
  }

  /**
   * Says why the form or a panel has no new results, and offers to try again.
   * @param {Element} source
   * @param {string} text
   */
  function showProblem(source, text) {
    const make = (/** @type {string} */ tag, /** @type {object} */ properties) => Object.assign(document.createElement(tag), properties);
    const notice = make("div", { className: "notice warning" });
    const retry = make("button", { type: "button", className: "button small", textContent: "Try again" });
    retry.addEventListener("click", () => htmx.trigger(source, "refresh"));
    notice.append(make("p", { textContent: text }), retry);
    problemOf(source).replaceChildren(notice);
  }

  /** @param {Element} source */
  const problemOf = (source) => (source.id === "study" ? byId("problem") : source.querySelector(".panel-problem"));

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
      problemOf(source).replaceChildren();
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
   * Without HTTPS there is no clipboard, and the text is only selected.
   * @param {HTMLInputElement} input
   * @param {Element} button
   */
  function copy(input, button) {
    input.select();
    navigator.clipboard?.writeText(input.value).then(() => (button.textContent = "Copied"), () => {});
  }

  /** @param {Element} element */
  const requester = (element) => element.closest(".panel, #study");

  document.addEventListener("click", (event) => {
    const target = /** @type {Element} */ (event.target);
    if (target.closest("#theme")) switchTheme();
    if (target.matches("[data-copy]")) copy(byId(target.getAttribute("data-copy")), target);
    if (target.closest("[data-cancel]")) {
      htmx.trigger(requester(target), "htmx:abort");
      showProblem(requester(target), "Cancelled, so the latest inputs have not been computed.");
    }
    const tab = target.closest("#tabs a");
    if (tab instanceof HTMLAnchorElement && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
      event.preventDefault();
      byId("tab").value = new URL(tab.href).searchParams.get("tab") ?? "";
      htmx.trigger("#study", "refresh");
    }
  });

  document.addEventListener("submit", (event) => {
    if (event.target !== byId("study") || event.submitter?.hasAttribute("formaction")) return;
    event.preventDefault();
    htmx.trigger("#study", "refresh");
  });

  // A private field is in no address, so the browser's tab keeps it across links and reloads.
  document.addEventListener("input", (event) => {
    const input = /** @type {HTMLInputElement} */ (event.target);
    if (input.getAttribute("form") === "private") stored(() => sessionStorage.setItem(location.pathname + input.id, input.value));
    if (input.type === "range") showReadings();
    if (input.matches("[data-submit]") && input.value) input.form.requestSubmit();
  });
  // Opening a plan file leads to an address, which may not hold the client's name, so the name goes the private way.
  document.addEventListener("input", async (event) => {
    const input = /** @type {HTMLInputElement} */ (event.target);
    if (input.id !== "upload") return;
    event.stopPropagation();
    if (!input.files.length) return;
    const text = await input.files[0].slice(0, 1 << 20).text();
    stored(() => {
      const plan = JSON.parse(text);
      if (plan.inputs) sessionStorage.setItem("/input-client", plan.client ?? "");
    });
    input.form.requestSubmit(byId("send-upload"));
  }, { capture: true });
  document.addEventListener("DOMContentLoaded", () => {
    for (const input of document.querySelectorAll("input[form=private][type=text]")) {
      input.value ||= stored(() => sessionStorage.getItem(location.pathname + input.id)) ?? "";
    }
    // The client typed on a page is offered when it is saved, and forgotten when its user has logged out.
    const from = document.querySelector("#save [name=address]")?.getAttribute("value").split("?")[0];
    if (from) byId("save-client").value ||= stored(() => sessionStorage.getItem(`${from}input-client`)) ?? "";
    if (byId("login")) stored(() => sessionStorage.clear());
    showReadings();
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
   * htmx logs an aborted request as an error, and has no setting for it. Here every stale request is aborted.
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
  onRequest("htmx:sendError", (source) => showProblem(source, "The server cannot be reached, so the latest inputs have not been computed."));
  onRequest("htmx:responseError", (source, request) => {
    const explained = request.getResponseHeader("Content-Type")?.includes("problem+json");
    showProblem(source, explained ? JSON.parse(request.responseText).detail : `The server answered with status ${request.status}.`);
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
