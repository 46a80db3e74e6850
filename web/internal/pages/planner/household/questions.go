package household

import (
	"fmt"

	"github.com/glidepath-dc/glidepath/web/internal/format"
)

// leastYearlyAmount is below any real salary, pension or budget, in every supported currency.
const leastYearlyAmount = 1000

// QuestionYearly questions a yearly amount that was probably typed in thousands, or for a month.
func QuestionYearly(amount float64, f format.Style) string {
	switch {
	case amount <= 0:
	case amount < leastYearlyAmount:
		return fmt.Sprintf("This is read as %s a year. For %s, type %sk.", f.Money(amount), f.Money(1000*amount), f.Short(amount))
	case amount < 8*leastYearlyAmount:
		return fmt.Sprintf("This is read as %s a year. If it is for a month, type %s.", f.Money(amount), f.Short(12*amount))
	}
	return ""
}

func questionPension(amount float64, f format.Style) string {
	if amount <= 0 || amount >= 4*leastYearlyAmount {
		return ""
	}
	text := fmt.Sprintf("This is read as %s a year. If it is for a month, type %s", f.Money(amount), f.Number(12*amount, 0))
	if amount < leastYearlyAmount {
		text += ", and if for a week, " + f.Number(52*amount, 0)
	}
	return text + "."
}

func questionRow(amount float64, f format.Style) string {
	if amount >= leastYearlyAmount {
		return ""
	}
	return questionPension(amount, f)
}

func questionFund(amount float64, f format.Style) string {
	if amount <= 0 || amount >= leastYearlyAmount {
		return ""
	}
	return fmt.Sprintf("This is read as %s. For %s, type %sk.", f.Money(amount), f.Money(1000*amount), f.Short(amount))
}

func questionContribution(amount float64, f format.Style) string {
	if amount <= 0 || amount >= 20 {
		return ""
	}
	return "This is read as " + f.Money(amount) + ". For a percentage, choose “A share of the salary”."
}

func questionRetirement(ageOrYear float64, _ format.Style) string {
	if ageOrYear >= earliestYear || ageOrYear >= 50 && ageOrYear <= 80 {
		return ""
	}
	return fmt.Sprintf("%.0f is unusual: most are from 50 to 80.", ageOrYear)
}
