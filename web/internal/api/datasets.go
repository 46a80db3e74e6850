package api

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/openapi"
	"github.com/glidepath-dc/glidepath/web/internal/pages/datareview"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// savedDataset describes the current version of a saved data set.
type savedDataset struct {
	// The name by which a request refers to it.
	Name string `json:"name"`
	// The ID of this version, as the audit log gives it.
	Version string `json:"version"`
	// What the pages call it.
	Title string `json:"title"`
	// Where it came from.
	Source string `json:"source"`
	// What the file holds.
	Holds string `json:"holds" enum:"series,life_table,members"`
	// Whether a series holds prices, returns or rates.
	Kind string `json:"kind,omitempty"`
	// The number of observations or rows.
	Count int `json:"count"`
	// The account that owns it, or empty if it has no owner.
	Owner string `json:"owner"`
	// Whether every account may read it.
	Shared bool `json:"shared"`
	// When this version was saved, in the format of RFC 3339.
	SavedAt string `json:"saved_at"`
}

// datasetList holds the saved data sets that the user may read.
type datasetList struct {
	// The data sets, by name.
	Datasets []savedDataset `json:"datasets"`
}

// datasetReceipt is a data set that has just been saved, with what was doubtful in its file.
type datasetReceipt struct {
	savedDataset
	// Sentences about anything doubtful in the file.
	Warnings []string `json:"warnings"`
	// The rows of a member list that cannot be run.
	Rejected []core.RejectedRow `json:"rejected"`
}

// datasetDeletion says what still keeps a copy of a deleted data set.
type datasetDeletion struct {
	// The IDs of the saved studies that keep the versions that they use.
	KeptBy []string `json:"kept_by"`
}

const columnOptionPrefix = "columns."

func datasetOptions() []openapi.Query {
	text := func(name, description string) openapi.Query {
		return openapi.Query{Name: name, Type: "string", Description: description}
	}
	options := []openapi.Query{
		text("holds", "series, life_table or members; by default what the headings suggest"),
		text("title", "What the pages call it; by default its name"),
		text("source", "Where it came from"),
		{Name: "shared", Type: "boolean", Description: "By default a new member list is private, and other new data is shared"},
		text("sheet", "The sheet of a workbook, or the table of a file that has several"),
		text("column", "The column of a series"),
		text("date_order", "dmy or mdy, if the file leaves it in doubt"),
		text("decimal", "The decimal mark, if the file leaves it in doubt"),
		text("kind", "price, return or rate"),
		text("unit", "percent or decimal"),
		{Name: "dividends", Type: "boolean", Description: "Whether prices or returns include dividends"},
		text("valuation_date", "The date of a member list's balances, as YYYY-MM-DD; needed with dates of birth"),
	}
	for _, field := range kit.MemberFields() {
		options = append(options, text(columnOptionPrefix+field.Value, "The heading of a member list's column for: "+field.Label))
	}
	return options
}

func datasetEndpoints() []Endpoint {
	type op = openapi.Operation
	return []Endpoint{
		{Least: store.Viewer, Handler: Call.listDatasets, Operation: op{
			ID: "listDatasets", Method: http.MethodGet, Path: "/datasets",
			Summary: "List the saved data sets that you may read",
			Result:  reflect.TypeFor[datasetList](),
		}},
		{Least: store.Viewer, Handler: Call.getDataset, Operation: op{
			ID: "readDataset", Method: http.MethodGet, Path: "/datasets/:name",
			Summary: "Describe a saved data set",
			Result:  reflect.TypeFor[savedDataset](),
		}},
		{Least: store.Editor, Handler: Call.putDataset, Operation: op{
			ID: "saveDataset", Method: http.MethodPut, Path: "/datasets/:name",
			Summary:   "Save a file as a data set; 200 if it replaces one",
			Status:    http.StatusCreated,
			TakesFile: true,
			Query:     datasetOptions(),
			Result:    reflect.TypeFor[datasetReceipt](),
		}},
		{Least: store.Editor, Handler: Call.deleteDataset, Operation: op{
			ID: "deleteDataset", Method: http.MethodDelete, Path: "/datasets/:name",
			Summary: "Delete a data set, and list the studies that keep a copy",
			Query:   []openapi.Query{{Name: "purge", Type: "boolean", Description: "Remove those copies too; only for an admin"}},
			Result:  reflect.TypeFor[datasetDeletion](),
		}},
	}
}

func savedDatasetOf(v store.Version) savedDataset {
	return savedDataset{
		Name: v.Name, Version: v.ID(), Title: v.Title, Source: v.Source, Holds: v.Holds, Kind: v.Kind, Count: v.Count,
		Owner: v.Owner, Shared: v.Shared, SavedAt: timestamp(v.SavedAt),
	}
}

func (a Call) listDatasets(c echo.Context) error {
	saved, err := a.Store.Datasets(c.Request().Context(), a.User)
	if err != nil {
		return err
	}
	list := datasetList{Datasets: []savedDataset{}}
	for _, v := range saved {
		list.Datasets = append(list.Datasets, savedDatasetOf(v))
	}
	return respond.JSON(c, http.StatusOK, list)
}

// datasetNameInPath reads the name from the decoded path, because the router leaves some parameters encoded.
func datasetNameInPath(c echo.Context) string {
	return strings.TrimPrefix(c.Request().URL.Path, Path+"/datasets/")
}

func (a Call) getDataset(c echo.Context) error {
	v, err := a.Store.ReadableDataset(c.Request().Context(), a.User, nil, datasetNameInPath(c))
	if err != nil {
		return err
	}
	return respond.JSON(c, http.StatusOK, savedDatasetOf(v))
}

var datasetNamePattern = regexp.MustCompile(`^[\pL\pN][\pL\pN\pM._-]*$`)

func (a Call) putDataset(c echo.Context) error {
	name := datasetNameInPath(c)
	if !datasetNamePattern.MatchString(name) || utf8.RuneCountInString(name) > 60 {
		return &core.InputError{
			Field:   "name",
			Message: fmt.Sprintf("%.70q is not allowed; use up to 60 letters, digits, hyphens, underscores and points", name),
		}
	}
	review, shared, err := reviewFromQuery(name, c.QueryParams())
	if err != nil {
		return err
	}
	var receipt datasetReceipt
	status := http.StatusOK
	err = a.Queue.Run(c, func() (err error) {
		review.Dataset.Data, err = readBody(c)
		return err
	}, func(ctx context.Context) error {
		if review.Dataset.Holds == "" {
			review.Dataset.Holds = datareview.GuessContents(ctx, review.Dataset)
		}
		resolved, err := review.Resolve(ctx)
		if err != nil {
			return err
		}
		resolved.Dataset.Name = name
		v, created, err := resolved.Save(ctx, a.Store, a.User, store.SaveOptions{Replace: true, Shared: shared})
		if created {
			status = http.StatusCreated
		}
		receipt = datasetReceipt{Warnings: append([]string{}, resolved.Warnings...), Rejected: []core.RejectedRow{}}
		if err == nil {
			receipt.savedDataset = savedDatasetOf(v)
		}
		if resolved.Members != nil {
			receipt.Rejected = append(receipt.Rejected, resolved.Members.Rejected...)
		}
		return err
	})
	if errors.Is(err, store.ErrNameTaken) {
		return echo.NewHTTPError(http.StatusConflict, "Another account has a private data set of this name. Choose another name.")
	}
	if err != nil {
		return err
	}
	return respond.JSON(c, status, receipt)
}

// reviewFromQuery reads the options of a PUT. It refuses an unknown one, since a mistyped option would change how the
// file is read.
func reviewFromQuery(name string, query url.Values) (review *datareview.Review, shared *bool, err error) {
	review = &datareview.Review{
		Label: "Sent through the API",
		Dataset: core.Dataset{
			Title: fmt.Sprintf("%.60s", cmp.Or(query.Get("title"), name)), Source: fmt.Sprintf("%.300s", query.Get("source")),
			Holds: query.Get("holds"), Sheet: query.Get("sheet"), Column: query.Get("column"), DateOrder: query.Get("date_order"),
			Decimal: query.Get("decimal"), Kind: query.Get("kind"), Unit: query.Get("unit"),
		},
		Columns:       map[string]string{},
		ValuationDate: query.Get("valuation_date"),
	}
	options := datasetOptions()
	for key := range query {
		if !slices.ContainsFunc(options, func(option openapi.Query) bool { return option.Name == key }) {
			return nil, nil, &core.InputError{
				Field:   fmt.Sprintf("%.60s", key),
				Message: "is not an option; " + Path + "/openapi.json lists them",
			}
		}
		if field, isColumn := strings.CutPrefix(key, columnOptionPrefix); isColumn {
			review.Columns[field] = query.Get(key)
		}
	}
	if review.Dataset.Dividends, err = boolOption(query, "dividends"); err != nil {
		return nil, nil, err
	}
	shared, err = boolOption(query, "shared")
	return review, shared, err
}

func (a Call) deleteDataset(c echo.Context) error {
	ctx, user, name := c.Request().Context(), a.User, datasetNameInPath(c)
	purge, err := boolOption(c.QueryParams(), "purge")
	if err != nil {
		return err
	}
	deletion := datasetDeletion{KeptBy: []string{}}
	if purge != nil && *purge {
		if user.Role != store.Admin {
			return echo.NewHTTPError(http.StatusForbidden, "Only an admin may purge a data set.")
		}
		if err := a.Store.PurgeDataset(ctx, user.Email, name); err != nil {
			return err
		}
		return respond.JSON(c, http.StatusOK, deletion)
	}
	if err := a.Store.DeleteDataset(ctx, user, name); err != nil {
		return err
	}
	studies, err := a.Store.StudiesUsing(ctx, name)
	if err != nil {
		return err
	}
	for _, study := range studies {
		deletion.KeptBy = append(deletion.KeptBy, study.ID)
	}
	return respond.JSON(c, http.StatusOK, deletion)
}
