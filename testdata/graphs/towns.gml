Creator "drw"
graph
[
  node [ id 10 label "Zürich" ]
  node [ id 20 label "S&atilde;o Paulo" ]
  node [ id 30 label "Washington, D.C." ]
  node [ id 40 label "The &quot;Loop&quot;" graphics [ x 1 y 2 ] ]
  node [ id 50 label "=Depot" ]
  edge [ source 10 target 20 value 0.5 ]
  edge [ source 30 target 10 value 2 ]
  edge [ source 20 target 40 value 1.25 ]
  edge [ source 50 target 10 value 4 ]
]
