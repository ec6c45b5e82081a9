package picture

import (
	"bytes"
	"compress/zlib"
	"image"
	"image/color"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// pdfPage returns the drawing commands of a PDF, which are its first stream.
func pdfPage(t *testing.T, pdf []byte) string {
	require.True(t, bytes.HasPrefix(pdf, []byte("%PDF-")))
	_, stream, _ := bytes.Cut(pdf, []byte("stream\n"))
	r, err := zlib.NewReader(bytes.NewReader(stream))
	require.NoError(t, err)
	commands, err := io.ReadAll(r)
	require.NoError(t, err)
	return string(commands)
}

func TestPDFKeepsGreekAndEscapesText(t *testing.T) {
	commands := pdfPage(t, grid([]*plot.Plot{NewPanel("β−)😀", "", "")}).bytes(t, ".pdf"))
	assert.Contains(t, commands, "(\x03\xb2\x22\x12\x00\\)\x00?) Tj") // in UTF-16
}

func TestPDFOrdersImagesOfOneWidth(t *testing.T) {
	pdf := func() string {
		c := newPDF(100, 100)
		for shade := range uint8(8) {
			img := image.NewGray(image.Rect(0, 0, 2, 2))
			img.SetGray(0, 0, color.Gray{Y: shade})
			c.DrawImage(vg.Rectangle{Min: vg.Point{X: 10, Y: 20}, Max: vg.Point{X: 30, Y: 60}}, img)
		}
		var out bytes.Buffer
		_, err := c.WriteTo(&out)
		require.NoError(t, err)
		return out.String()
	}
	first := pdf()
	assert.Contains(t, pdfPage(t, []byte(first)), "20.00000 0 0 40.00000 10.00000 20.00000 cm")
	for range 5 {
		assert.Equal(t, first, pdf())
	}
}
