//! A plot of ratios against size.

use plotters::prelude::*;

/// A name, and points of the size's logarithm and the ratio.
pub type Line<'a> = (&'a str, Vec<(f64, f64)>);

pub fn draw(
    caption: &str,
    unit: &str,
    lines: &[Line<'_>],
) -> Result<String, Box<dyn std::error::Error>> {
    let points = || lines.iter().flat_map(|(_, points)| points.iter().copied());
    let (left, right) =
        points().fold((f64::MAX, 0f64), |(left, right), (x, _)| (left.min(x), right.max(x)));
    let top = points().fold(1f64, |top, (_, y)| top.max(y)) * 1.08;
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, (860, 400)).into_drawing_area();
        area.fill(&WHITE)?;
        let (plot, legend) = area.split_horizontally(660);
        let mut builder = ChartBuilder::on(&plot);
        builder
            .caption(caption, ("sans-serif", 18))
            .margin(12)
            .x_label_area_size(40)
            .y_label_area_size(40);
        let mut chart = builder.build_cartesian_2d(left..right, 0.0..top)?;
        chart
            .configure_mesh()
            .light_line_style(TRANSPARENT)
            .label_style(("sans-serif", 15))
            .x_desc(unit)
            .x_label_formatter(&|x| format!("2^{x}"))
            .y_label_formatter(&|y| format!("{y}x"))
            .draw()?;
        chart.draw_series(LineSeries::new([(left, 1.0), (right, 1.0)], BLACK))?;
        for (i, (case, points)) in lines.iter().enumerate() {
            let color =
                HSLColor(i as f64 / lines.len() as f64, 0.7, if i % 2 == 0 { 0.35 } else { 0.5 });
            let (style, y) = (color.stroke_width(2), 50 + 20 * i as i32);
            chart.draw_series(LineSeries::new(points.iter().copied(), style))?;
            legend.draw(&PathElement::new([(0, y + 6), (20, y + 6)], style))?;
            legend.draw(&Text::new(*case, (26, y), ("sans-serif", 15)))?;
        }
    }
    Ok(svg)
}
