package core_test

import (
	"context"
	"fmt"
	"log"

	"github.com/glidepath-dc/glidepath/core"
)

func ExampleProject() {
	result, err := core.Project(context.Background(), core.ProjectRequest{
		Plan: core.Plan{Years: 20, Balance: 150_000, Contribution: 1500},
		Market: core.Market{
			RiskFree: 0.03,
			Equity:   core.Equity{Model: "gjr", Fit: &core.Series{Dataset: "us-stocks"}, ExpectedReturn: new(0.07)},
		},
		Strategies: []core.Strategy{{Type: "target", TargetReturn: new(0.05)}},
	}, core.Env{})
	if err != nil {
		log.Fatal(err)
	}
	solved := result.Strategies[0].Solved
	fmt.Printf("Hold %.0f%% in equity to steer to %.0f.\n", 100*solved.InitialWeight, *solved.Target)
	// Output: Hold 63% in equity to steer to 600072.
}
