//! A formula typed by a user, run over the columns of a table on two threads.
//!
//! `cargo run --release --example formula_columns -- "price * quantity"`

use std::time::Instant;

use hotloop::{Error, Formula};

const ROWS: usize = 1_000_000;

fn main() -> Result<(), Error> {
    let text = std::env::args().nth(1).unwrap_or_else(|| "price * quantity * (quantity >= 10 ? 0.9 : 1)".into());
    let price: Vec<f64> = (0..ROWS).map(|row| 2.5 + (row % 40) as f64).collect();
    let quantity: Vec<f64> = (0..ROWS).map(|row| (row % 17) as f64).collect();

    let builder = Formula::builder().function("shipping", |items: f64| 4.0 + (items / 6.0).ceil());
    let formula = builder.compile(&text, &["price", "quantity"])?;
    println!("{text}\nreads {:?}", formula.used_variables().collect::<Vec<_>>());
    println!("twelve at 2.50: {}", formula.eval(&[2.5, 12.0])?);

    let (mut totals, start) = (vec![0.0; ROWS], Instant::now());
    let half = ROWS / 2;
    let (first, second) = totals.split_at_mut(half);
    std::thread::scope(|scope| {
        let other = scope.spawn(|| formula.eval_columns(&[&price[..half], &quantity[..half]], first));
        formula.eval_columns(&[&price[half..], &quantity[half..]], second)?;
        other.join().expect("evaluating never panics")
    })?;
    println!("{ROWS} rows in {:.2?}, adding up to {:.2}", start.elapsed(), totals.iter().sum::<f64>());
    Ok(())
}
