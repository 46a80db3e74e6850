package study

// TrackRecord measures a fund's returns through history, net of costs and free of cash flows. A measure that is undefined is null.
type TrackRecord struct {
	// The compound yearly return.
	TimeWeightedReturn float64 `json:"time_weighted_return"`
	// The yearly standard deviation of the fund's returns.
	Volatility *float64 `json:"volatility"`
	// The mean return above cash, over its standard deviation, for a year.
	Sharpe *float64 `json:"sharpe"`
	// The mean return above cash, over its downside deviation, for a year.
	Sortino *float64 `json:"sortino"`
	// The deepest fall from a peak, measured at the ends of periods.
	MaxDrawdown float64 `json:"max_drawdown"`
	// The time-weighted return over the maximum drawdown.
	Calmar *float64 `json:"calmar"`
	// The trades in a year, as a share of the fund.
	Turnover float64 `json:"turnover"`
	// The five worst falls, deepest first.
	Drawdowns []Drawdown `json:"drawdowns"`
	// The return in each year.
	ByYear []YearReturn `json:"by_year"`
	// The Sharpe ratio less the benchmark's. It is null for the benchmark, or if either is undefined.
	SharpeDifference *Interval `json:"sharpe_difference"`
	RecordDetail
}

// RecordDetail compares a fund's returns with the benchmark's, and follows them through time. The benchmark is compared with itself.
type RecordDetail struct {
	// The covariance of the returns with the benchmark's, over the variance of the benchmark's.
	Beta *float64 `json:"beta"`
	// The yearly mean return above cash, less beta times the benchmark's.
	Alpha *float64 `json:"alpha"`
	// The yearly standard deviation of the return less the benchmark's.
	TrackingError *float64 `json:"tracking_error"`
	// The yearly mean return above the benchmark's, over the tracking error.
	InformationRatio *float64 `json:"information_ratio"`
	// The mean return over the benchmark's, in the periods in which the benchmark rose.
	UpCapture *float64 `json:"up_capture"`
	// The mean return over the benchmark's, in the periods in which the benchmark fell.
	DownCapture *float64 `json:"down_capture"`
	// The return in each period.
	Returns []float64 `json:"returns"`
	// The years that each entry of rolling looks back over: 3, or 1 for a short record, or 10 for yearly periods.
	RollingYears int `json:"rolling_years"`
	// The measures over a moving window, at most once a month. It is empty if the record is shorter than the window.
	Rolling []RollingMeasures `json:"rolling"`
	// The return in each calendar month, or in each period if those are longer. It is empty without dates.
	ByMonth []MonthReturn `json:"by_month"`
	// The return in each well-known crisis that the record covers, if its periods are quarters or shorter.
	Crises []CrisisReturn `json:"crises"`
}

// RollingMeasures are the measures over a window of a record.
type RollingMeasures struct {
	// The number of periods from the record's start to the window's end.
	End int `json:"end"`
	// The compound yearly return.
	Return float64 `json:"return"`
	// The yearly standard deviation.
	Volatility *float64 `json:"volatility"`
	// The Sharpe ratio.
	Sharpe *float64 `json:"sharpe"`
	// The beta against the benchmark.
	Beta *float64 `json:"beta"`
}

// MonthReturn is the compound return of the periods that end in a calendar month.
type MonthReturn struct {
	// The calendar year.
	Year int `json:"year"`
	// The month, from 1 to 12.
	Month int `json:"month"`
	// The fund's return.
	Return float64 `json:"return"`
}

// CrisisReturn is a fund's return over the periods that overlap a crisis.
type CrisisReturn struct {
	// What the crisis is called.
	Name string `json:"name"`
	// The first day of the first of those periods.
	Start string `json:"start"`
	// The last day of the last of them.
	End string `json:"end"`
	// The compound return, which is not annualised.
	Return float64 `json:"return"`
}

// TrackRecord returns the measures that a backtest's strategy has in common with a portfolio's.
func (s BacktestStrategy) TrackRecord() TrackRecord {
	return TrackRecord{
		TimeWeightedReturn: s.TimeWeightedReturn, Volatility: s.Volatility, Sharpe: s.Sharpe, Sortino: s.Sortino,
		MaxDrawdown: s.MaxDrawdown, Calmar: s.Calmar, Turnover: s.Turnover, Drawdowns: s.Drawdowns, ByYear: s.ByYear,
		SharpeDifference: s.SharpeDifference, RecordDetail: s.RecordDetail,
	}
}
