// Package pages has no code of its own. Each directory below it is one page, apart from kit, which holds what pages
// share, and pagetest, which helps to test them. No page imports another.
package pages
