// Package browsertest drives the dashboard in a real Chromium. A test fails if a page logs an error.
//
// GLIDEPATH_CHROMIUM names the browser when it is not on the PATH, and GLIDEPATH_SCREENSHOTS a
// directory for screenshots.
package browsertest

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/glidepath-dc/glidepath/internal/testenv"
)

// timeout is long because a busy machine is slow to draw WebGL in software.
const timeout = 90 * time.Second

// Browser is one browser tab, pointed at one server.
type Browser struct {
	// Context runs chromedp actions that no method here covers.
	Context context.Context
	t       testing.TB
	base    string

	mutex         sync.Mutex
	errors        []string
	allowedErrors []string
}

// Start opens a wide window in the light theme for the server at base, and closes it when the test ends.
func Start(t testing.TB, base string) *Browser {
	t.Helper()
	options := append(
		chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(findChromium(t)),
		chromedp.WSURLReadTimeout(timeout),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.Flag("use-angle", "swiftshader"),
	)
	for _, flag := range []string{
		"disable-quic", "disable-background-networking", "disable-component-update", "disable-sync",
		"enable-unsafe-swiftshader",
	} {
		options = append(options, chromedp.Flag(flag, true))
	}
	allocator, stopAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, stop := chromedp.NewContext(allocator)
	b := &Browser{Context: ctx, t: t, base: base}
	t.Cleanup(func() {
		stop()
		stopAllocator()
		b.reportErrors()
	})
	messages := chromedp.Console(ctx)
	go func() {
		for message, err := range messages {
			if err != nil {
				return
			}
			if message.Type == chromedp.ConsoleError || message.IsException() {
				b.mutex.Lock()
				b.errors = append(b.errors, message.String())
				b.mutex.Unlock()
			}
		}
	}()
	b.SetDisplay(Wide, Light)
	return b
}

func findChromium(t testing.TB) string {
	t.Helper()
	for _, name := range []string{os.Getenv("GLIDEPATH_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	testenv.Missing(t, "Chromium")
	return ""
}

// AllowError lets pages log errors that contain the text, such as a status that the test provokes.
func (b *Browser) AllowError(text string) { b.allowedErrors = append(b.allowedErrors, text) }

func (b *Browser) reportErrors() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
next:
	for _, message := range b.errors {
		for _, text := range b.allowedErrors {
			if strings.Contains(message, text) {
				continue next
			}
		}
		b.t.Errorf("the browser's console: %s", message)
	}
}

func (b *Browser) check(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

func run[T any](b *Browser, action chromedp.Action[T]) T {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.Context, timeout)
	defer cancel()
	result, err := chromedp.Run(ctx, action)
	b.check(err)
	return result
}

// Eval returns the value of a JavaScript expression. If the value is a promise, it waits for the result.
func Eval[T any](b *Browser, expression string) T {
	b.t.Helper()
	return run(b, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // a string always marshals
	return string(quoted)
}

// WaitFor waits until a JavaScript expression is true, across navigations too.
func (b *Browser) WaitFor(expression string) {
	b.t.Helper()
	for deadline := time.Now().Add(timeout); ; time.Sleep(25 * time.Millisecond) {
		met, err := chromedp.Run(b.Context, chromedp.Evaluate[bool]("Boolean("+expression+")"))
		if met {
			return
		}
		if time.Now().After(deadline) {
			b.t.Fatalf("gave up waiting for %s (last error: %v)", expression, err)
		}
	}
}

// Settle waits until no request is running and every chart is drawn.
func (b *Browser) Settle() {
	b.t.Helper()
	b.WaitFor(`document.readyState === "complete" && !document.querySelector(
		".script :is(.htmx-request, glide-chart:not([data-drawn]), .panel .working:not([hidden]))")`)
}

// Open loads a path and waits until the page has settled.
func (b *Browser) Open(path string) {
	b.t.Helper()
	run(b, chromedp.Navigate(b.base+path))
	b.Settle()
}

// Updating calls act, which must make a study's form send a request, and waits until the response is shown.
func (b *Browser) Updating(act func()) {
	b.t.Helper()
	Eval[bool](b, `document.getElementById("next-form").toggleAttribute("data-old", true)`)
	act()
	b.WaitFor(`document.querySelector("#next-form:not([data-old])")`)
	b.Settle()
}

// Set gives the named field a new text or choice, and waits for the results.
func (b *Browser) Set(name, text string) {
	b.t.Helper()
	b.Updating(func() { b.Fill("#input-"+name, text) })
}

// Fill replaces the value of an input as pasting would, without waiting for anything.
func (b *Browser) Fill(selector, text string) {
	b.t.Helper()
	Eval[bool](b, fmt.Sprintf(`{
		const input = document.querySelector(%s);
		input.closest("details")?.setAttribute("open", "");
		input.focus();
		input.value = %s;
		input.dispatchEvent(new Event("input", {bubbles: true}));
	}`, quote(selector), quote(text)))
}

// Click clicks the first element that the selector matches, without waiting for anything.
func (b *Browser) Click(selector string) {
	b.t.Helper()
	run(b, chromedp.Click(chromedp.CSS(selector)))
}

// Press clicks the link or button with this text, and waits for the tab or the page that it leads to.
func (b *Browser) Press(label string) {
	b.t.Helper()
	Eval[bool](b, `(document.getElementById("next-form") ?? document.body).toggleAttribute("data-old", true)`)
	b.clickLabel(label)
	b.WaitFor(`document.body && !document.querySelector("[data-old]")`)
	b.Settle()
}

func (b *Browser) clickLabel(label string) {
	b.t.Helper()
	if !Eval[bool](b, fmt.Sprintf(`{
		const matching = (selector) => [...document.querySelectorAll(selector)]
			.find((e) => e.checkVisibility() && e.textContent.trim() === %s);
		const element = matching("main :is(a, button)") ?? matching("a, button");
		element?.click();
		Boolean(element);
	}`, quote(label))) {
		b.t.Fatalf("no link or button says %q", label)
	}
}

// Type sends key presses to the element that has the focus. Package kb names keys such as Tab and Enter.
func (b *Browser) Type(keys string) {
	b.t.Helper()
	run(b, chromedp.KeyEvent(keys))
}

// Upload chooses a file in a file input.
func (b *Browser) Upload(selector, path string) {
	b.t.Helper()
	run(b, chromedp.SetUploadFiles(chromedp.CSS(selector), []string{path}))
}

// Download clicks the link or button with this text and returns the downloaded file.
func (b *Browser) Download(label string) []byte {
	b.t.Helper()
	directory := b.t.TempDir()
	_, err := chromedp.CallBrowser(b.Context, browser.SetDownloadBehavior,
		browser.SetDownloadBehaviorParams{Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: directory})
	b.check(err)
	b.clickLabel(label)
	for deadline := time.Now().Add(timeout); time.Now().Before(deadline); time.Sleep(25 * time.Millisecond) {
		files, err := os.ReadDir(directory)
		b.check(err)
		if len(files) == 1 && !strings.HasSuffix(files[0].Name(), ".crdownload") && !strings.HasPrefix(files[0].Name(), ".") {
			data, err := os.ReadFile(filepath.Join(directory, files[0].Name()))
			b.check(err)
			return data
		}
	}
	b.t.Fatalf("%q downloaded nothing", label)
	return nil
}

// Text returns the visible text of the first element that matches the selector, or "" if there is none.
func (b *Browser) Text(selector string) string {
	b.t.Helper()
	return Eval[string](b, fmt.Sprintf(`document.querySelector(%s)?.innerText ?? ""`, quote(selector)))
}

// Count returns how many elements match the selector.
func (b *Browser) Count(selector string) int {
	b.t.Helper()
	return Eval[int](b, fmt.Sprintf(`document.querySelectorAll(%s).length`, quote(selector)))
}

// Address returns the path and query in the address bar.
func (b *Browser) Address() string {
	b.t.Helper()
	return Eval[string](b, `location.pathname + location.search`)
}

// DisableScripts turns off the pages' JavaScript from the next load on. Eval still works.
func (b *Browser) DisableScripts() {
	b.t.Helper()
	disabled := emulation.SetScriptExecutionDisabledParams{Value: true}
	_, err := chromedp.Call(b.Context, emulation.SetScriptExecutionDisabled, disabled)
	b.check(err)
}
