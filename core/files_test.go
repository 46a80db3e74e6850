package core

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"
)

// annuityFactorFrom prices a level annuity at 65 with no interest, which is the sum of the chances of survival less 11/24.
func annuityFactorFrom(t *testing.T, file, column string) (*ProjectResult, error) {
	t.Helper()
	request := decode[ProjectRequest](t, thesisRequest)
	request.Plan.Age, request.SolveOnly, request.Strategies = new(45), true, []Strategy{TargetDatePath()}
	request.Plan.Annuity = &Annuity{Mortality: &Mortality{File: "table", Column: column}}
	return Project(t.Context(), request, withFile(file))
}

func lifeTableCases() map[string]string {
	return map[string]string{
		"two rows of headings": "Age,Males,,,Females,\nx,mx,qx,,mx,qx\n65,0.5,0.4,,0.3,0.2\n66,0.7,0.6,,0.5,0.4\n67,2,1,,2,1\n",
		"sex in each heading":  "age,lx male,qx male,lx female,qx female\n65,1,0.4,1,0.2\n66,0.6,0.6,0.8,0.4\n67,0.2,1,0.5,1\n",
		"stacked by sex":       "sex,age,qx\nM,65-66,0.4\nM,66-67,0.6\nM,67 and over,1\nF,65-66,0.2\nF,66-67,0.4\nF,67 and over,1\n",
		"stacked by year and sex": "Year,Sex,Age,q(x)\n2020,Male,65,0.4\n2020,Male,66,0.6\n2020,Male,67+,1\n2020,Female,65,0.2\n" +
			"2020,Female,66,0.4\n2020,Female,67+,1\n2019,Male,65,0.9\n2019,Male,66,1\n",
		"a title for each sex": "Men\nAge,qx\n65,0.4\n66,0.6\n67,1\n\nWomen\nAge,qx\n65,0.2\n66,0.4\n67,1\n",
	}
}

func TestLifeTablesInEveryLayout(t *testing.T) {
	for name, file := range lifeTableCases() {
		for column, want := range map[string]float64{"male": 1.84, "female": 2.28, "unisex": 2.06} {
			result, err := annuityFactorFrom(t, file, column)
			if err != nil {
				t.Errorf("%s, %s: %v", name, column, err)
				continue
			}
			checkNear(t, name+", "+column, *result.AnnuityFactor, want-11.0/24, 1e-12)
			if warnings := strings.Join(result.Warnings, ""); !strings.Contains(warnings, "ends at age 67") ||
				strings.Contains(warnings, "latest, 2020") != strings.Contains(name, "year") {
				t.Errorf("%s: the warnings are %q", name, warnings)
			}
		}
	}
	for cause, file := range map[string]string{
		"does not pick out":  "age,male mx,female mx\n65,0.4,0.2\n66,1,1\n",
		"single year of age": "age,qx\n65-69,0.4\n70-74,1\n",
	} {
		if _, err := annuityFactorFrom(t, file, "unisex"); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

const payrollList = `Employee No,Surname,Date of Birth,Gender,Pensionable Salary,Fund Value,EE %,ER %,NRA
1001,Ash,23/04/1980,F,"£42,000","£61,500.50",5,3,67
1002,Birch,06/04/62,M,"£55,000","£210,000",1,8,65
1003,Cedar,31/02/1990,M,"£30,000","£2,000",5,3,68
1004,Dale,01/01/1999,X,"$30,000","$2,000",5,3,68
`

func TestAPayrollsListIsReadAndKeptWithoutItsNames(t *testing.T) {
	source := Members{File: "list", ValuationDate: "2026-04-06"}
	list, err := ReadMembers(t.Context(), source, withFile(payrollList))
	if err != nil {
		t.Fatal(err)
	}
	want := []Member{
		{
			Row:              2,
			ID:               "1001",
			Age:              45,
			Sex:              "female",
			Salary:           42_000,
			Balance:          61_500.5,
			ContributionRate: new(0.08),
			RetirementAge:    new(67),
		},
		{Row: 3, ID: "1002", Age: 64, Sex: "male", Salary: 55_000, Balance: 210_000, ContributionRate: new(0.09), RetirementAge: new(65)},
	}
	if !reflect.DeepEqual(list.Members, want) || list.Currency != "GBP" || len(list.Rejected) != 2 {
		t.Fatalf("got %+v", list)
	}
	kept := string(MembersCSV(list))
	again, err := ReadMembers(t.Context(), Members{File: "list"}, withFile(kept))
	if err != nil || !reflect.DeepEqual(again.Members, want) || !reflect.DeepEqual(again.Rejected, list.Rejected) ||
		again.Currency != "GBP" || strings.Contains(kept, "Ash") || strings.Contains(kept, "19") {
		t.Errorf("%s gives %+v, %v", kept, again, err)
	}
	if seen, err := Inspect(t.Context(), Dataset{Data: []byte(payrollList)}); err == nil || seen.LooksLike != HoldsMembers {
		t.Errorf("as a series it looks like %q, with the error %v", seen.LooksLike, err)
	}
	source.Columns = map[string]string{"id": "surname", "employer_rate": ""}
	if list, err = ReadMembers(t.Context(), source, withFile(payrollList)); err != nil || list.Members[1].ID != "Birch" ||
		*list.Members[1].ContributionRate != 0.01 {
		t.Errorf("with chosen columns: %+v, %v", list, err)
	}
	for field, change := range map[string][2]string{
		"members.valuation_date": {"2026-04-06", ""},
		"members.date_order":     {"23/04", "12/04"},
	} {
		source := Members{File: "list", ValuationDate: strings.Replace("2026-04-06", change[0], change[1], 1)}
		_, err := ReadMembers(
			t.Context(), source, withFile(strings.NewReplacer(change[0], change[1], "31/02", "01/02").Replace(payrollList)),
		)
		if refusal, ok := errors.AsType[*InputError](err); !ok || refusal.Field != field {
			t.Errorf("got %v, want a refusal of %s", err, field)
		}
	}
}

func TestABadDateOfBirthIsRefusedForItsOwnFault(t *testing.T) {
	for cell, want := range map[string]string{
		"": "is empty", "unknown": "is not a date", "31/02/2080": "is not a date", "23/04/2080": "is after the valuation date",
	} {
		file := withFile("id,date of birth,balance,salary\na,23/04/1980,1,1\nb," + cell + ",1,1")
		list, err := ReadMembers(t.Context(), Members{File: "list", ValuationDate: "2026-04-06"}, file)
		if err != nil || len(list.Rejected) != 1 || !strings.HasSuffix(list.Rejected[0].Reason, want) {
			t.Errorf("%q gives %+v, %v", cell, list, err)
		}
	}
}

func TestAColumnOfRatesHasOneUnit(t *testing.T) {
	for column, want := range map[string][]float64{
		"contribution_rate 4 1 8":          {0.04, 0.01, 0.08},
		"contribution_rate 1 1 0":          {0.01, 0.01, 0},
		"contribution_rate 0.04 1 0.08":    {0.04, 0.08},
		"contribution_rate% 0.04 0.1 0.08": {0.04, 0.1, 0.08},
		"contribution_rate 4 0.05 8":       {0.04, 0.08},
		"contribution_rate 4% 1 0%":        {0.04, 0.01, 0},
	} {
		cells := strings.Fields(column)
		file := "id,age,balance,salary," + cells[0]
		for i, cell := range cells[1:] {
			file += fmt.Sprintf("\nm%d,40,10,10,%s", i, cell)
		}
		list, err := ReadMembers(t.Context(), Members{File: "list"}, withFile(file))
		if err != nil || !slices.EqualFunc(list.Members, want, func(m Member, rate float64) bool { return *m.ContributionRate == rate }) {
			t.Errorf("%s: got %+v, %v", column, list, err)
		}
	}
}

func TestAnnuitiesBySexAndMembersWithoutASalary(t *testing.T) {
	request := SchemeRequest{Project: decode[ProjectRequest](t, economyRequest), BySex: true}
	request.Project.Plan.ContributionRate, request.Project.Plan.Contribution = 0, 4000
	request.Project.Strategies, request.Project.Paths = []Strategy{{Type: "mix", Weight: new(0.5)}}, new(100)
	for i, sex := range []string{"male", "", "female"} {
		request.Members.List = append(request.Members.List, Member{ID: fmt.Sprint(i), Age: 50, Balance: 900_000, Sex: sex})
	}
	members := mustRun(t, Scheme, request).Members
	if !(*members[0].MedianIncome > *members[1].MedianIncome && *members[1].MedianIncome > *members[2].MedianIncome) {
		t.Errorf("the incomes do not fall from male through unisex to female: %+v", members)
	}
	request.Project.Plan.Contribution = 0
	checkNear(t, "the fund of a member with no salary", members[0].MedianFund, mustRun(t, Scheme, request).Members[0].MedianFund, 0)
	request.Project.Strategies = append(request.Project.Strategies, Strategy{Type: "mix"})
	if _, err := Scheme(t.Context(), request, Env{}); err == nil || !strings.Contains(err.Error(), "strategies[1].weight") {
		t.Errorf("a bad second strategy gives %v", err)
	}
}

func TestAPercentHeadingOverFractionsIsQuestioned(t *testing.T) {
	dataset := Dataset{Kind: "return", Data: []byte("Date,Equity %\n2024-01-31,0.027\n2024-02-29,-0.024\n2024-03-31,0.061\n")}
	_, err := Inspect(t.Context(), dataset)
	if refusal, ok := errors.AsType[*InputError](err); !ok || refusal.Field != "unit" {
		t.Errorf("got %v", err)
	}
	if seen, err := Inspect(t.Context(), Dataset{Data: []byte(strings.Replace(string(dataset.Data), "Equity", "Return", 1))}); err != nil ||
		seen.Unit != "" || !strings.Contains(strings.Join(seen.Warnings, ""), "as small as fractions") {
		t.Errorf("with the kind guessed, the unit is %q and the warnings are %q, with the error %v", seen.Unit, seen.Warnings, err)
	}
	dataset.Unit = "decimal"
	if seen, err := Inspect(t.Context(), dataset); err != nil || seen.Unit != "decimal" {
		t.Errorf("the unit is %q, with the error %v", seen.Unit, err)
	}
}

func TestAFundThatAWithdrawalEmptiesKeepsItsReturn(t *testing.T) {
	result := mustRun(t, Backtest, decode[BacktestRequest](t, `{"series": {"values": [0.1, 0.1, -0.3, 0.2]},
		"plan": {"years": 4, "periods_per_year": 1, "balance": 100, "lump_sums": [{"year": 2, "amount": -900}]},
		"strategies": [{"type": "mix", "weight": 1}]}`))
	checkNear(t, "the money-weighted return", *result.Strategies[0].MoneyWeightedReturn, 0.1, 1e-12)
	if !strings.Contains(strings.Join(result.Warnings, ""), "risk_free is 0 or was left out") {
		t.Errorf("the warnings are %q", result.Warnings)
	}
}

func TestOnlyACashRateThatIsLeftOutGetsAWarning(t *testing.T) {
	const project = `{"plan": {"years": 2, "balance": 1}, "strategies": [{"type": "mix", "weight": 1}], "paths": 4,
		"market": {CASH "equity": {"model": "constant", "mu": 0.01, "omega": 0.01}}}`
	for kind, request := range map[string]string{
		"project":   project,
		"portfolio": `{CASH "table": {"dataset": "hedge-funds"}, "strategies": [{"type": "equal"}]}`,
		"backtest": `{CASH "series": {"dataset": "us-stocks"}, "plan": {"years": 2, "balance": 1},
			"strategies": [{"type": "mix", "weight": 1}]}`,
	} {
		for cash, want := range map[string]bool{"": true, `"risk_free": null,`: true, `"risk_free": 0,`: false} {
			study, _ := FindStudy(kind)
			result, err := study.Run(t.Context(), []byte(strings.Replace(request, "CASH", cash, 1)), Env{})
			if err != nil || strings.Contains(fmt.Sprint(result), "Cash earns nothing") != want {
				t.Errorf("%s with %q: want a warning: %v; the error is %v", kind, cash, want, err)
			}
		}
	}
}

func TestInspectingALifeTableFindsWhatAPlanWould(t *testing.T) {
	for want, file := range map[string]string{
		"ends at age 67":     lifeTableCases()["stacked by sex"],
		"latest, 2020":       lifeTableCases()["stacked by year and sex"],
		"single year of age": "age,qx\n65-69,0.4\n70-74,1\n",
		"no column of":       "age,male mx,female mx\n65,0.4,0.2\n66,1,1\n",
	} {
		seen, err := Inspect(t.Context(), Dataset{Holds: HoldsLifeTable, Data: []byte(file)})
		if err != nil || !strings.Contains(strings.Join(seen.Warnings, ""), want) {
			t.Errorf("got %q and %v, want %q", seen.Warnings, err, want)
		}
	}
	for _, dataset := range BuiltInDatasets() {
		if seen, err := Inspect(t.Context(), dataset); err != nil || dataset.Holds == HoldsLifeTable && len(seen.Warnings) > 0 {
			t.Errorf("%s: got %q and %v", dataset.Name, seen.Warnings, err)
		}
	}
}

func TestAMissingMonthOfPricesIsBridged(t *testing.T) {
	file := "date,cpi\n"
	for month := range 20 {
		if date := time.Date(2000, time.Month(month+1), 1, 0, 0, 0, 0, time.UTC); month != 9 {
			file += fmt.Sprintf("%s,%.8f\n", date.Format(time.DateOnly), 100*math.Pow(1.01, float64(month)))
		}
	}
	result, err := Backtest(t.Context(), decode[BacktestRequest](t, `{"series": {"dataset": "us-stocks"}, "prices": {"file": "cpi"},
		"start": "2000-02", "plan": {"years": 1, "periods_per_year": 12, "balance": 1}, "strategies": [{"type": "mix",
			"weight": 1}]}`), withFile(file))
	if err != nil || !strings.Contains(strings.Join(result.Warnings, ""), "October 2000") {
		t.Fatalf("got %+v, %v", result, err)
	}
	checkNear(t, "the price level in the missing month", *result.Periods[8].PriceIndex, math.Pow(1.01, 9), 1e-9)
}

func TestATFitToStalePricesIsNotRanked(t *testing.T) {
	values := clusteredReturns(300)
	for i := range values {
		if i%3 != 0 {
			values[i] = 0
		}
	}
	result := mustRun(
		t, Volatility, VolatilityRequest{Series: Series{Values: values}, Models: []VolatilityModel{{Model: "garch", Shocks: "t"}}},
	)
	last := result.Ranking[1]
	if last.Shocks != "t" || last.BICRank != nil || !strings.Contains(strings.Join(result.Warnings, ""), "unchanged") {
		t.Errorf("got %+v with the warnings %q", result.Ranking, result.Warnings)
	}
}

func TestAlmostNoRiskAversionHoldsAllEquity(t *testing.T) {
	request := decode[ProjectRequest](t, thesisRequest)
	request.Strategies, request.SolveOnly = []Strategy{{Type: "utility", RiskAversion: new(1e-17)}}, true
	checkNear(t, "the weight", mustRun(t, Project, request).Strategies[0].Solved.InitialWeight, 1, 1e-9)
}

func FuzzLifeTablesAndMemberLists(f *testing.F) {
	f.Add(payrollList)
	for _, file := range lifeTableCases() {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file string) {
		_, tableErr := annuityFactorFrom(t, file, "unisex")
		list, listErr := ReadMembers(t.Context(), Members{File: "list", ValuationDate: "2026"}, withFile(file))
		_, inspectionErr := Inspect(t.Context(), Dataset{Holds: HoldsLifeTable, Data: []byte(file)})
		for _, err := range []error{tableErr, listErr, inspectionErr} {
			if _, refused := errors.AsType[*InputError](err); err != nil && !refused {
				t.Fatal(err)
			}
		}
		if listErr != nil || len(list.Members) == 0 {
			return
		}
		again, err := ReadMembers(t.Context(), Members{File: "list"}, withFile(string(MembersCSV(list))))
		if err != nil || len(again.Members) != len(list.Members) || len(again.Rejected) != len(list.Rejected) {
			t.Fatalf("%+v was kept as %s, which gives %+v, %v", list, MembersCSV(list), again, err)
		}
	})
}

func TestStackedAssetsMayBeNamedByNumbers(t *testing.T) {
	const file = "date,id,return\n2024-01-31,101,1%\n2024-01-31,202,4%\n2024-02-29,101,2%\n2024-02-29,202,-2%\n" +
		"2024-03-31,101,3%\n2024-03-31,202,1%\n"
	request := decode[PortfolioRequest](t, `{"table": {"file": "stacked", "kind": "return"}, "strategies": [{"type": "equal"}]}`)
	result, err := Portfolio(t.Context(), request, withFile(file))
	if err != nil || len(result.Assets) != 2 {
		t.Fatalf("got %+v and %v", result, err)
	}
	checkNear(t, "the first asset's mean", result.Assets[0].ExpectedReturn, 12*0.02, 1e-12)
	checkNear(t, "the second asset's mean", result.Assets[1].ExpectedReturn, 12*0.01, 1e-12)
}
