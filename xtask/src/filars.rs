//! A test of the paper's claim that graphs nearer the origin of the (μ, σ) plane are faster.

use std::fmt::Write as _;
use std::io::Read;
use std::path::Path;

use anyhow::{Result, ensure};
use tait_core::{Engine, Filar, Kind, Options, Question, Solver};
use tait_formats::Reader;

/// The plot's area, and the margin to its left and below it.
const SIZE: [f64; 2] = [620.0, 440.0];
const MARGIN: f64 = 70.0;
/// Samples of the viridis scale, which is even in lightness and safe for color-blind readers.
const SCALE: [[f64; 3]; 5] =
    [[68., 1., 84.], [59., 82., 139.], [33., 145., 140.], [94., 201., 98.], [253., 231., 37.]];

pub fn run(file: &Path, output: &Path) -> Result<()> {
    let input: Box<dyn Read + Send> = if file == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        Box::new(std::fs::File::open(file)?)
    };
    let mut solver = Solver::with_options(Options::default().engine(Engine::Paper))?;
    // Each graph's mean, variance and logarithm of steps.
    let mut points = Vec::new();
    for entry in Reader::new(&file.to_string_lossy(), input) {
        let (graph, before) = (entry?.graph, solver.stats().steps);
        solver.count(&graph, &Question::new(Kind::Colorings))?;
        let filar = Filar::of(&graph);
        points.push([filar.mean, filar.variance, ((solver.stats().steps - before) as f64).ln()]);
    }
    ensure!(points.len() > 1, "a correlation needs at least two graphs");
    let pairs: Vec<_> =
        points.iter().map(|&[mean, variance, steps]| [mean.hypot(variance), steps]).collect();
    println!(
        "{} graphs; the correlation of distance from the origin with log steps is {:.3}",
        pairs.len(),
        correlation(&pairs)
    );
    Ok(std::fs::write(output, plot(&points)?)?)
}

/// Pearson's coefficient.
fn correlation(pairs: &[[f64; 2]]) -> f64 {
    let means =
        [0, 1].map(|axis| pairs.iter().map(|pair| pair[axis]).sum::<f64>() / pairs.len() as f64);
    let moment = |a: usize, b: usize| {
        pairs.iter().map(|pair| (pair[a] - means[a]) * (pair[b] - means[b])).sum::<f64>()
    };
    moment(0, 1) / (moment(0, 0) * moment(1, 1)).sqrt()
}

fn shade(share: f64) -> String {
    let step = ((share * 4.0) as usize).min(3);
    let channel = |c: usize| {
        SCALE[step][c] + (SCALE[step + 1][c] - SCALE[step][c]) * (share * 4.0 - step as f64)
    };
    format!("#{:02x}{:02x}{:02x}", channel(0) as u8, channel(1) as u8, channel(2) as u8)
}

fn plot(points: &[[f64; 3]]) -> Result<String> {
    let [width, height] = SIZE;
    let extreme = |pick: fn(f64, f64) -> f64| {
        [0, 1, 2].map(|axis| points.iter().map(|point| point[axis]).fold(f64::NAN, pick))
    };
    let (low, high) = (extreme(f64::min), extreme(f64::max));
    let share = |axis: usize, value: f64| (value - low[axis]) / (high[axis] - low[axis]).max(1e-12);
    let (x, y) =
        (|share: f64| width * (0.03 + 0.94 * share), |share: f64| height * (0.97 - 0.94 * share));
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" font-family="Helvetica, Arial, sans-serif" font-size="12">
<rect width="100%" height="100%" fill="white"/><g transform="translate({MARGIN} 15)">
<rect width="{width}" height="{height}" fill="none" stroke="black"/>
"#,
        width + MARGIN + 90.0,
        height + MARGIN,
    );
    let mut label = |x: f64, y: f64, anchor: &str, text: String| {
        writeln!(
            svg,
            r#"<text x="{x:.0}" y="{y:.0}" dy="0.35em" text-anchor="{anchor}">{text}</text>"#
        )
    };
    for tick in [0.0, 0.25, 0.5, 0.75, 1.0] {
        let value = |axis: usize| low[axis] + tick * (high[axis] - low[axis]);
        label(x(tick), height + 14.0, "middle", format!("{:.4}", value(0)))?;
        label(-6.0, y(tick), "end", format!("{:.3}", value(1)))?;
        label(width + 42.0, y(tick), "start", format!("{:.0}", value(2).exp()))?;
    }
    label(width / 2.0, height + 38.0, "middle", "mean μ".into())?;
    label(-58.0, height / 2.0, "middle", "σ".into())?;
    label(width + 36.0, height + 14.0, "middle", "steps".into())?;
    for band in (0..100).map(|band| f64::from(band) / 99.0) {
        writeln!(
            svg,
            r#"<rect x="{}" y="{:.1}" width="14" height="5" fill="{}"/>"#,
            width + 22.0,
            y(band) - 2.5,
            shade(band)
        )?;
    }
    for &[mean, variance, steps] in points {
        writeln!(
            svg,
            r#"<circle cx="{:.1}" cy="{:.1}" r="1.6" fill="{}"/>"#,
            x(share(0, mean)),
            y(share(1, variance)),
            shade(share(2, steps))
        )?;
    }
    Ok(svg + "</g></svg>\n")
}

#[cfg(test)]
mod tests {
    #[test]
    fn correlation_of_a_small_sample() {
        assert!((super::correlation(&[[1.0, 1.0], [2.0, 3.0], [3.0, 2.0]]) - 0.5).abs() < 1e-12);
    }
}
