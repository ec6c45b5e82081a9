package graphio

import (
	"strings"
	"testing"
)

func where(conditions ...string) (opts Options) {
	for _, condition := range conditions {
		column, value, _ := strings.Cut(condition, "=")
		opts.Where = append(opts.Where, Condition{column, value})
	}
	return opts
}

const (
	switchedLines = "from_bus,to_bus,weight,in_service\n1,2,1,True\n2,3,1,True\n1,3,1,False\n"
	layers        = "u,v,layer,year\na,b,1,2020\nb,c,2,2020\nc,d,3,2020\nd,e,1,2021\n"
	commaNames    = "a,x b,y 2\nb,y c,z 2\n"
)

var tableReadings = []reading{
	{name: "a switch", in: switchedLines, asks: list(`"in_service" is a switch, and is False in 1 row`), answer: "-where in_service=True -where in_service=False", want: "1-2 1-3 2-3"},
	{name: "a switch in digits", in: "u,v,weight,status\na,b,2,1\nb,c,2,0\n", asks: list(`"status" is a switch, and is 0 in 1 row`), answer: "-where status=1 -where status=0", want: "a-b:2 b-c:2"},
	{name: "a switch without a header", in: "a,b,2,closed\nb,c,2,open\n", asks: list("column 4 is a switch, and is open in 1 row"), answer: "-where 4=closed -where 4=open", want: "a-b:2 b-c:2"},
	{name: "a switch beyond the sample", in: "from,to,live\n" + strings.Repeat("a,a,yes\n", 600) + "a,b,no\n", asks: list(`"live" is a switch, and is no in 1 row`),
		answer: "-where live=no", want: "a-b"},
	{name: "a switch that is always on", in: "from,to,active\na,b,TRUE\n", want: "a-b"},
	{name: "where", in: switchedLines, opts: where("in_service=true"), want: "1-2 2-3"},
	{name: "any value, in every column", in: layers, opts: where("layer=1.0", "4=2020", "layer=3"), want: "a-b c-d"},
	{name: "a tested column is no weight", in: "u,v,circuit\na,b,2\nb,c,3\n", opts: where("circuit=2"), want: "a-b"},
	{name: "unless it is called so", in: "u,v,weight\na,b,2\nb,c,3\n", opts: where("weight=2"), want: "a-b:2"},
	{name: "other rows may be unfit", in: "u,v,weight,ok\na,b,2,y\nb,,x,n\n", opts: where("ok=y"), want: "a-b:2"},
	{name: "they count as rows", in: "# Nodes: 3 Edges: 2\n1 2 1 a\n2 3 1 b\n", opts: where("4=a"), want: "1-2"},
	{name: "nowhere", in: switchedLines, opts: where("in_service=1"), err: `-where keeps none of the 3 rows; at the top of the file, "in_service" holds "False" and "True"`},
	{name: "an unknown column", in: switchedLines, opts: where("on=1"), err: `-where names "on", which is not in the header`},
	{name: "beside chosen ends", in: "a,b,kind\np,q,r\n", opts: Options{EndColumns: [2]string{"a", "b"}, Where: []Condition{{"knd", "r"}}}, err: `-where names "knd", which is not in the header`},
	{name: "no table", in: gmlGraph(""), opts: where("a=1"), err: "no columns for -where"},

	{name: "names that hold commas", in: commaNames, opts: Options{Separator: Space}, want: "a,x-b,y:2 b,y-c,z:2"},
	{name: "guessed", in: commaNames, asks: list(`"a,x b,y 2" can be divided in two ways`, `"a,x b,y 2" could be an edge or a header`), answer: "-separator space", want: "a,x-b,y:2 b,y-c,z:2"},
	{name: "cells of a grid", in: "0;0 0;1\n0;1 1;1\n", asks: list("can be divided in two ways"), answer: "-separator space", want: "0;0-0;1 0;1-1;1"},
	{name: "in doubt", in: "a,x b 2\nc,y d 3\n", asks: list(`"a,x b 2" can be divided in two ways`, `"a,x b 2" could be an edge or a header`),
		answer: "-separator , -header no", want: "a-x b 2 c-y d 3"},
	{name: "names that hold spaces", in: "Room 1,Room 2\nRoom 2,Room 3\n", want: "Room 1-Room 2 Room 2-Room 3"},
	{name: "the flag beats a declaration", in: "sep=;\na;b|c\n", opts: Options{Separator: Bar}, want: "a;b-c"},
	{name: "the wrong separator", in: "a,b\n", opts: Options{Separator: Tab}, err: `line 1: "a,b" is one column when a tab must divide it, but each row needs two nodes`},
	{name: "none to choose", in: gmlGraph(""), opts: Options{Separator: Tab}, err: "no separator for -separator"},

	{name: "letter case", in: "a,Beta,1\nbeta,c,1\na,c,1\n", want: "Beta-a a-c beta-c", notes: list(`"Beta" and "beta" are two nodes`)},
	{name: "neither in lower case", in: "a,Beta\nBETA,a\n", want: "BETA-a Beta-a", notes: list("two nodes")},
	{name: "full width", in: "a,ｂ１\nb1,a\n", want: "a-b1 a-ｂ１", notes: list("two nodes")},
	{name: "case beyond ASCII", in: "a,Straße\nSTRASSE,a\n", want: "STRASSE-a Straße-a", notes: list("two nodes")},
	{name: "capitals alone", in: "Abba,Baab\nBaab,Éa\n", want: "Abba-Baab Baab-Éa"},

	{name: "positions", in: "id,x,y\n" + threePoints, asks: list("-points", `"y" holds numbers`)},
	{name: "eastings", in: "id,easting,northing\n" + threePoints, asks: list("-points", `"northing" holds numbers`)},
	{name: "motes", in: "moteid x_location y_location\n1 0 0\n2 3 4\n", asks: list("-points")},
	{name: "sensors", in: "index,sensor_id,latitude,longitude\n0,77,34.1,-118.3\n1,76,34.2,-118.2\n", asks: list("-points", `"longitude" holds numbers`)},
	{name: "named and described", in: "name,kind,x,y\na,relay,0,0\nb,sink,3,4\n", asks: list("-points")},
	{name: "in a comment", in: "# id x y\n1 0 0\n2 3 4\n", asks: list("-points")},
	{name: "no names", in: "x,y\n0.5,1\n2,3.5\n", asks: list("-points", `"x,y" could be an edge or a header`)},
	{name: "no header", in: "1 21.5 23\n2 24.5 20\n", asks: list("-points"), answer: "-end-columns 1,2", want: "1-21.5:23 2-24.5:20"},
	{name: "ends called x and y", in: "x,y\n1,2\n2,3\n", asks: list(`"x,y" could be an edge or a header`), answer: "-header yes -end-columns x,y", want: "1-2 2-3"},
	{name: "with weights", in: "x,y,weight\n1,2,5\n2,3,6\n", asks: list("the header names no two columns as the ends"), answer: "-end-columns x,y", want: "1-2:5 2-3:6"},
	{name: "a table joined to itself", in: "id_x,id_y\n1,2\n2,3\n", asks: list(`"id_x,id_y" could be an edge or a header`), answer: "-header yes -end-columns id_x,id_y", want: "1-2 2-3"},
	{name: "and weighted", in: "gene_x,gene_y,weight\n1,2,5\n2,3,6\n", asks: list("the header names no two columns as the ends"), answer: "-end-columns gene_x,gene_y", want: "1-2:5 2-3:6"},
	{name: "but not with fractions", in: "sensor_x,sensor_y\n1,2.5\n2,3\n", asks: list("-points", `"sensor_x,sensor_y" could be an edge or a header`)},
	{name: "nor as a place", in: "pos_x,pos_y\n1,2\n2,3\n", asks: list(`"pos_x,pos_y" could be an edge or a header`)},
	{name: "visits to places", in: "user,venue,count,lat,lon\na,p,2,50,8\na,q,3,51,9\nb,p,4,50,8\n", asks: list("the header names no two columns as the ends", `"count", "lat" and "lon" could each be the weight`),
		answer: "-end-columns user,venue -weight-column count -weights conductance", want: "a-p:2 a-q:3 b-p:4"},
	{name: "a node called function", in: "function main {'call': 'a=1'}\nmain b {}\n", want: "b-main function-main"},
	{name: "edges with a place", in: "from,to,weight,lat,lon\na,b,2,50.1,8.6\n", want: "a-b:2"},
}

func TestTables(t *testing.T) { checkGraphs(t, tableReadings) }
