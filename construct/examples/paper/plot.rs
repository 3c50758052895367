//! Draws our points, with their errors, over the paper's lines.

use std::error::Error;
use std::ops::Range;
use std::path::Path;

use plotters::prelude::*;

use crate::measure::Estimate;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 4] = [RGBColor(213, 94, 0), RGBColor(0, 114, 178), RGBColor(0, 158, 115), RGBColor(0, 0, 0)];
const FONT: (&str, u32) = ("sans-serif", 16);

pub(crate) struct Series {
    pub(crate) name: &'static str,
    pub(crate) paper: Vec<(f64, f64)>,
    pub(crate) ours: Vec<(f64, Estimate)>,
}

pub(crate) struct Plot {
    pub(crate) file: &'static str,
    pub(crate) x: (&'static str, Range<f64>),
    pub(crate) y: (&'static str, Range<f64>),
    pub(crate) logarithmic: bool,
    pub(crate) series: Vec<Series>,
}

impl Plot {
    pub(crate) fn write(&self, folder: &Path) -> Result<(), Box<dyn Error>> {
        let path = folder.join(self.file);
        let area = SVGBackend::new(&path, (480, 400)).into_drawing_area();
        area.fill(&WHITE)?;
        let scale = |y: f64| if self.logarithmic { y.log10() } else { y };
        let mut chart = ChartBuilder::on(&area)
            .caption("dots: ours, ± 2 standard errors; lines: the paper", FONT)
            .margin(12)
            .x_label_area_size(44)
            .y_label_area_size(68)
            .build_cartesian_2d(self.x.1.clone(), scale(self.y.1.start)..scale(self.y.1.end))?;
        let number = |value: &f64| ((value * 100.0).round() / 100.0).to_string();
        chart
            .configure_mesh()
            .max_light_lines(0)
            .label_style(FONT)
            .x_desc(self.x.0)
            .y_desc(self.y.0)
            .y_labels(8)
            .x_label_formatter(&number)
            .y_label_formatter(&|&y| number(&if self.logarithmic { 10_f64.powf(y) } else { y }))
            .draw()?;

        for (series, colour) in self.series.iter().zip(COLOURS) {
            let line = LineSeries::new(series.paper.iter().map(|&(x, y)| (x, scale(y))), colour);
            chart
                .draw_series(line)?
                .label(series.name)
                .legend(move |(x, y)| Circle::new((x + 12, y), 4, colour.filled()));
            if let [(x, y)] = series.paper[..] {
                chart.draw_series([Cross::new((x, scale(y)), 7, colour)])?;
            }
            chart.draw_series(series.ours.iter().map(|&(x, Estimate { mean, error })| {
                let [low, middle, high] = [mean - 2.0 * error, mean, mean + 2.0 * error].map(scale);
                ErrorBar::new_vertical(x, low, middle, high, colour.filled(), 6)
            }))?;
        }
        let corner = if self.logarithmic { SeriesLabelPosition::LowerRight } else { SeriesLabelPosition::UpperRight };
        chart.configure_series_labels().position(corner).label_font(FONT).background_style(WHITE).draw()?;
        Ok(area.present()?)
    }
}
