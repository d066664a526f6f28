mod messages;
mod reading;
mod restart;
mod writing;
