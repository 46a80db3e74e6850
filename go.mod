module github.com/glidepath-dc/glidepath

go 1.26
