package strictjson

import (
	"encoding/json"
	"errors"
	"reflect"
	"testing"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

type request struct {
	Name  string             `json:"name"`
	Count *int               `json:"count"`
	Grid  [][]float64        `json:"grid"`
	Parts []request          `json:"parts"`
	Sizes map[string]float64 `json:"sizes"`
}

var badRequests = map[string]string{
	`{"Name": "a"}`:                    "Name",
	`{"count": 1, "count": 2}`:         "count",
	`{"count": 1.5}`:                   "count",
	`{"grid": [[1], [2, null]]}`:       "grid[1][1]",
	`{"grid": [[1e999]]}`:              "grid[0][0]",
	`{"parts": [{}, {"name": false}]}`: "parts[1].name",
	`{"count": "1"}`:                   "count",
	`{"name": {}}`:                     "name",
	`{"sizes": [1]}`:                   "sizes",
	`{"sizes": {"a": true}}`:           "sizes.a",
	`{} {}`:                            "",
	`null`:                             "",
}

func TestMistakesAreNamedByPath(t *testing.T) {
	for text, field := range badRequests {
		err := Decode([]byte(text), new(request))
		if refusal, ok := errors.AsType[*invalid.Error](err); !ok || refusal.Field != field {
			t.Errorf("%s: got %v, want a refusal of %q", text, err, field)
		}
	}
}

func TestAValidRequestIsDecoded(t *testing.T) {
	var got request
	err := Decode([]byte(`{"name": "a", "count": 3, "grid": [[1, 2.5]], "parts": [{"count": null}], "sizes": {"b": 4}}`), &got)
	want := request{Name: "a", Count: new(3), Grid: [][]float64{{1, 2.5}}, Parts: []request{{}}, Sizes: map[string]float64{"b": 4}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v and error %v, want %+v", got, err, want)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte(`{"name": "a", "count": 3, "grid": [[1, 2]], "parts": [{"count": null}]}`))
	for text := range badRequests {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var first, second request
		if err := Decode(data, &first); err != nil {
			if _, refused := errors.AsType[*invalid.Error](err); !refused {
				t.Fatalf("not a refusal: %v", err)
			}
			return
		}
		again, _ := json.Marshal(first)
		if err := Decode(again, &second); err != nil || !reflect.DeepEqual(first, second) {
			t.Fatalf("%s does not read back: %v", again, err)
		}
	})
}
