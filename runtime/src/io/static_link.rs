//! Keeps `-static` programs from crashing in libgfortran's I/O.
//!
//! libgfortran refers to the thread functions weakly, and calls them all once it sees
//! `pthread_key_create`, which Rust's library brings in. A static link leaves the others null
//! unless something needs them, as this table does.

macro_rules! require {
    ($($name:ident)*) => {
        // Never called, so the signatures do not matter.
        unsafe extern "C" { $(fn $name();)* }

        #[unsafe(export_name = "fortival_thread_functions")]
        static TABLE: &[unsafe extern "C" fn()] = &[$($name),*];
    };
}

require! {
    pthread_cond_broadcast pthread_cond_destroy pthread_cond_init pthread_cond_wait
    pthread_create pthread_join pthread_once pthread_self
    pthread_getspecific pthread_key_create pthread_key_delete pthread_setspecific
    pthread_mutex_destroy pthread_mutex_init pthread_mutex_lock pthread_mutex_trylock pthread_mutex_unlock
    pthread_rwlock_destroy pthread_rwlock_init pthread_rwlock_rdlock pthread_rwlock_tryrdlock
    pthread_rwlock_trywrlock pthread_rwlock_unlock pthread_rwlock_wrlock
}
