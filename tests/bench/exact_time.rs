//! A result's times as floats.

pub fn number(time: &str) -> Result<f64, Box<dyn std::error::Error>> {
    let (numerator, denominator) = time.split_once('/').unwrap_or((time, "1"));
    Ok(numerator.parse::<f64>()? / denominator.parse::<f64>()?)
}
