package table

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/glidepath-dc/glidepath/core/internal/data/series"
)

// Each vocabulary lists words in the main European languages. Words are in lower case, have no accents, and have a
// space on each side.
const (
	dateWords = " date dates datetime day time timestamp period month year quarter week datum zeit tag monat jahr " +
		"zeitraum fecha periodo mes ano " +
		"data giorno mese anno jour mois annee periode dato dag maand jaar rok paiva дата 日期 日付 날짜 "
	yearWords     = " year yr jahr ano anno annee jaar rok "
	monthWords    = " month mo monat mes mese mois maand "
	dayWords      = " day tag dia giorno jour dag "
	adjustedWords = " adj adjusted adjclose adjustedclose ajustado ajuste ajustee bereinigt bereinigter rettificata " +
		"rettificato aggiustata aangepast "
	closeWords = " close closing schluss schlusskurs cierre cloture fermeture chiusura fechamento fecho slot " +
		"slotkoers zamkniecie slutkurs sluttkurs " +
		"stangning stangningskurs lukkekurs закрытие закрытия 收盘 收盘价 終値 종가 "
	lastWords  = " last zuletzt letzter ultimo dernier laatste ostatnio senaste "
	priceWords = " price nav kurs preis precio prix cours prezzo preco cotacao koers prijs cena pris цена "
	levelWords = " level index stand niveau nivel livello indice "
	// notCloseWords mark a column that names a price but is not the close.
	notCloseWords = " open opening high low bid ask prev previous change chg var volume vol return returns ratio earnings dividend " +
		"eroffnung hoch tief apertura maximo minimo ouverture haut bas massimo minimo abertura "
	returnWords  = " return returns ret rentabilidad retorno "
	rateWords    = " rate yield zins zinssatz taux tasa tasso taxa "
	percentWords = " percent percentage pct prozent porcentaje pourcentage percentuale procent "
	totalWords   = " total totals sum summe gesamt totale totaal average mean "
	missingMarks = " na nan nat null nil none nd nc nv ka nr sd missing nodata novalue notavailable holiday bankholiday closed x "
	currencies   = " usd eur gbp chf jpy cad aud nzd sek nok dkk pln czk huf cny hkd sgd inr brl mxn zar kr zł kč fr ft rs "
	weekdays     = " mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday sunday " +
		"montag dienstag mittwoch donnerstag freitag lundi mardi mercredi jeudi vendredi lunes martes miercoles jueves viernes "
	// dateFillers may stand between the parts of a date.
	dateFillers = " de del of st nd rd th er г 年 月 日 년 월 일 "
)

// monthNames lists the names of each month. A prefix of three or more letters is accepted if it matches only one month.
var monthNames = [12]string{
	" january januar janner janvier enero gennaio janeiro januari styczen января январь ",
	" february februar fevrier febrero febbraio fevereiro februari luty февраля февраль ",
	" march marz maerz mrz mars marzo marco maart mrt marts marzec марта ",
	" april avril abril aprile kwiecien апреля апрель ",
	" may mai mayo maggio maio mei maj мая маи ",
	" june juni juin junio giugno junho czerwiec июня июнь ",
	" july juli juillet julio luglio julho lipiec июля июль ",
	" august aout agosto augustus augusti sierpien августа ",
	" september septembre septiembre settembre setembro wrzesien сентября сентябрь ",
	" october oktober octobre octubre ottobre outubro pazdziernik октября октябрь ",
	" november novembre noviembre novembro listopad ноября ноябрь ",
	" december dezember decembre diciembre dicembre dezembro desember grudzien декабря декабрь ", //nolint:misspell // French
}

// monthNumber returns the month, from 1 to 12, that a word names, or 0.
func monthNumber(word string) (month int) {
	if len(word) < 3 {
		return 0
	}
	for i, names := range monthNames {
		if strings.Contains(names, " "+word) {
			if month != 0 {
				return 0
			}
			month = i + 1
		}
	}
	return month
}

func inVocabulary(word, vocabulary string) bool { return strings.Contains(vocabulary, " "+word+" ") }

// foldText converts text to lower case and removes its accents.
func foldText(text string) string {
	return norm.NFC.String(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(text)))
}

// words splits the first 300 bytes of a text into runs of letters and digits, in lower case and without accents.
func words(text string) []string {
	return strings.FieldsFunc(foldText(text[:min(len(text), 300)]), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
}

func containsWord(text, vocabulary string) bool {
	return slices.ContainsFunc(words(text), func(word string) bool { return inVocabulary(word, vocabulary) })
}

func isDateHeading(heading string) bool { return len(heading) < 30 && containsWord(heading, dateWords) }

// IndicatesPercent reports whether a heading says that its column holds percentages.
func IndicatesPercent(heading string) bool {
	return strings.Contains(heading, "%") || containsWord(heading, percentWords) || strings.Contains(strings.ToLower(heading), "per cent")
}

// closingPriceRank is higher the more certainly a heading names a closing price, and 0 if it does not name one.
func closingPriceRank(heading string) int {
	if containsWord(heading, notCloseWords) || IndicatesPercent(heading) {
		return 0
	}
	ranked := []string{adjustedWords, closeWords, lastWords, priceWords, levelWords}
	for i, vocabulary := range ranked {
		if containsWord(heading, vocabulary) {
			return len(ranked) - i
		}
	}
	return 0
}

// kindOf returns the kind of series that a heading indicates, or "" if it is unclear.
func kindOf(heading string) series.Kind {
	switch returns := containsWord(heading, returnWords); {
	case returns && containsWord(heading, levelWords):
		return ""
	case returns:
		return series.Return
	case containsWord(heading, rateWords) && !containsWord(heading, " exchange fx change "):
		return series.Rate
	case closingPriceRank(heading) > 0:
		return series.Price
	}
	return ""
}
